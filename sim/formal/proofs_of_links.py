"""Rate matching, packet IDs and modes."""

from proof import Engine, Fault, Proof, case

SMALL = "--n 16 --crc 3:0x3 --llr-bits 3 --internal-bits 3"
MODES = "--arch fast --mode payload=12,coded=26 --mode payload=9,coded=32 --id-bits 2"

PROOFS = [
    Proof(
        "matched_input",
        "matched_input",
        Engine.CADICAL,
        [
            case(f"--arch is {SMALL} --payload 6 --lanes 8 {matching}", WORD=16, DEPTH=16)
            for matching in ("--coded 22 --matching shorten", "--coded 26 --matching puncture", "--coded 38")
        ],
        [
            Fault("pcm_rate_recovery", "if (in_valid && in_ready) begin", "if (in_valid) begin"),
            Fault("pcm_rate_recovery", " | ({WORD{IS_MAGNITUDE}} & known)", ""),
        ],
        of_the_code=True,
        quick=False,
    ),
    Proof(
        "matched_codewords",
        "encoder",
        Engine.BDD,
        [
            case(f"--arch is --encoder {options}", DEPTH=24)
            for options in [
                "--payload 24 --coded 46 --lanes 8",
                "--payload 9 --coded 54 --lanes 8",
                "--payload 12 --coded 74 --n 16",
                "--payload 30 --coded 45 --blocks 1 --bit-order natural",
            ]
        ],
        [Fault("pcm_rate_matching", " & step_later", "")],
        of_the_code=True,
        quick=False,
    ),
    Proof(
        "matched_encoder_streams",
        "encoder",
        Engine.PDR,
        [case(f"--arch is --encoder {SMALL} --payload 6 --coded 22 --lanes 8 --out-bytes 1")],
        [Fault("pcm_rate_matching", "step_valid && room && step_takes", "step_valid && step_takes")],
        of_the_code=True,
        quick=False,
    ),
    Proof(
        "frame_ids",
        "frame_ids",
        Engine.PDR,
        [case(MODES, BEATS=beats, PLACES=places) for beats, places in [(3, 4), (1, 4), (2, 2)]],
        [Fault("pcm_frame_ids", "in_last || ", ""), Fault("pcm_frame_ids", "(shown)", "(oldest)")],
        quick=False,
    ),
    Proof(
        "mode_framing",
        "mode_framing",
        Engine.PDR,
        [case(MODES, PARTS=parts) for parts in (1, 2, 4)],
        [
            Fault("pcm_mode_framing", " & {MODE_BITS{is_known}}", ""),
            Fault("pcm_mode_framing", "ends_beat && s_axis_tlast", "s_axis_tlast && !ends_beat"),
        ],
        quick=False,
    ),
    Proof(
        "mode_queue",
        "mode_queue",
        Engine.PDR,
        [case(MODES, PLACES=places) for places in (2, 4)],
        [Fault("pcm_mode_queue", "if (advance && waiting)", "if (waiting)")],
        quick=False,
    ),
    Proof(
        "mode_output",
        "mode_output",
        Engine.PDR,
        [case(MODES, BYTES=size) for size in (1, 2, 4)],
        [Fault("pcm_mode_output", " & {BLOCKS{!is_unknown}}", ""), Fault("pcm_mode_output", "] & bits;", "];")],
        quick=False,
    ),
]
