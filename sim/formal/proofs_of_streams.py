"""The stream modules, and whole small cores."""

from proof import LIST, LLI, UNROLLED, Engine, Fault, Proof, case

ENCODER = "--arch is --n 16 --encoder --out-bytes 1"
# Four mutual bits, in first and second places of pairs, and a CRC short enough to leave room for them.
TINY = "--n 16 --k 11 --mutual 4 --crc 3:0x3 --llr-bits 3 --internal-bits 3"

PROOFS = [
    Proof(
        "frame_queue",
        "frame_queue",
        Engine.PDR,
        [case(UNROLLED, DELAY=1, PLACES=3), case(UNROLLED, DELAY=2, PLACES=2)],
        [
            Fault("pcm_frame_queue", "+ PLACES - 1;", "+ PLACES;"),
            Fault("pcm_frame_queue", "<= {(ADDRESS_BITS+1){1'b0}};", "<= ALL_FREE[ADDRESS_BITS:0];"),
        ],
    ),
    Proof(
        "stream_register",
        "stream_register",
        Engine.PDR,
        [case(ENCODER)],
        [
            Fault("pcm_stream_register", "if (in_ready) spare", "spare"),
            Fault("pcm_stream_register", "!out_valid || out_ready", "out_ready"),
            Fault("pcm_stream_register", "in_valid || !in_ready", "in_valid"),
        ],
    ),
    Proof(
        "frame_input",
        "frame_input",
        Engine.PDR,
        [
            case(LLI, FRAME=frame, LANES=lanes, WORD=word, BITS=bits)
            for frame, lanes, word, bits in [(4, 1, 2, 3), (6, 2, 2, 5), (4, 2, 1, 4), (4, 4, 2, 6)]
        ]
        + [case(LLI, FRAME=1, LANES=1, WORD=1, BITS=bits) for bits in range(3, 9)],
        [
            Fault("pcm_frame_input", "room && ends_beat && !filling", "room && ends_beat"),
            Fault("pcm_frame_input", "value[7] && value[BITS-2:0] == 0", "1'b0"),
            Fault("pcm_frame_input", " && !was_reset;", ";"),
            Fault("pcm_frame_input", "(s_axis_tvalid && !was_reset)", "s_axis_tvalid"),
        ],
    ),
    Proof(
        "payload_output",
        "payload_output",
        Engine.PDR,
        [
            case(LLI, PAYLOAD=payload, BYTES=size, BLOCKS=blocks)
            for payload, size, blocks in [(19, 1, 2), (37, 2, 8), (4, 4, 1)]
        ],
        [Fault("pcm_payload_output", "if (in_valid && in_ready)", "if (in_valid)")],
    ),
    Proof(
        "payload_input",
        "payload_input",
        Engine.PDR,
        [case(ENCODER, PAYLOAD=payload, BYTES=size) for payload, size in [(19, 1), (27, 2), (4, 2)]],
        [Fault("pcm_payload_input", "room && !filling", "room"), Fault("pcm_payload_input", " && !was_reset;", ";")],
    ),
    Proof(
        "encoder_streams",
        "encoder",
        Engine.PDR,
        [case(f"{ENCODER} --crc-init 5"), case(f"{ENCODER} --blocks 1 --lanes 8")],
        [Fault("pcm_polar_transform", "if (x_ready && held_valid) begin", "if (held_valid) begin")],
        of_the_code=True,
        quick=False,
    ),
    *(
        Proof(
            f"{arch}_streams",
            "decoder_streams",
            Engine.REACH,
            [case(f"--arch {arch} {TINY} --out-bytes 1")],
            [Fault("pcm_llr_memory", " && !whole[write_frame]", "")],
            of_the_code=True,
            quick=False,
            freed=("crc_passes", "payload", "sharing_broken", *pairs),
        )
        for arch, pairs in {"is": (), "lli": ("odd_pair", "even_pair")}.items()
    ),
    Proof(
        "fast_streams",
        "decoder_streams",
        Engine.PDR,
        [case(f"--arch fast {TINY} --out-bytes 1", CAPACITY=5, PATIENCE=15)],
        [Fault("pcm_frame_input", "<= filling;", "<= 1'b0;")],
        of_the_code=True,
        quick=False,
    ),
    Proof(
        "list_streams",
        "decoder_streams",
        Engine.REACH,
        [case(f"--arch list --list 2 {TINY} --out-bytes 1", CAPACITY=6)],
        [
            Fault("pcm_list_sequencer", " && has_room", ""),
            Fault("pcm_list_places", "cut[next]", "cut[newest]"),
        ],
        of_the_code=True,
        quick=False,
        freed=("passed", "payload"),
    ),
    Proof(
        "list_places",
        "list_places",
        Engine.PDR,
        [case(LIST, FRAME_BITS=bits) for bits in (2, 1)],
        [Fault("pcm_list_places", " || (drops && dropped == after)", "")],
        quick=False,
    ),
    Proof(
        "list_sequencer",
        "list_sequencer",
        Engine.INDUCTION,
        [case(LIST, SLOTS=slots, FRAME_BITS=bits) for slots, bits in ((2, 2), (3, 3), (4, 3))],
        [
            Fault("pcm_list_sequencer", " && has_room", ""),
            Fault("pcm_list_sequencer", "overtook[oldest] || ", ""),
        ],
        quick=False,
    ),
    Proof(
        "list_history",
        "list_history",
        Engine.PDR,
        [case(LIST, FRAME_BITS=bits) for bits in (2, 3)],
        [Fault("pcm_list_history", "waiting[winner_frame]", "waiting[oldest]")],
        quick=False,
    ),
    Proof(
        "interleaved_streams",
        "interleaved_streams",
        Engine.INDUCTION,
        [
            case(f"--arch fast --interleave {slots} {TINY} --out-bytes 1", SLOTS=slots, FRAMES=frames, RESULTS=results)
            for slots, frames, results in ((2, 4, 4), (3, 4, 8), (4, 8, 8))
        ],
        [
            Fault("pcm_fast_interleaver", "started != filled && ", ""),
            Fault("pcm_fast_interleaver", " && started != (delivered ^ RESULTS[NUMBER:0])", ""),
            Fault("pcm_fast_interleaver", "cuts[read_result]", "cuts[dropped]"),
        ],
        of_the_code=True,
        quick=False,
    ),
    Proof(
        "unrolled_streams",
        "decoder_streams",
        Engine.PDR,
        [
            case(f"--arch unrolled {TINY} --stage-depth 100 {ports}", CAPACITY=6, PATIENCE=7)
            for ports in ("--lanes 16 --out-bytes 1", "")
        ],
        [Fault("pcm_payload_beats", "m_axis_tready && m_axis_tlast", "m_axis_tlast")],
        of_the_code=True,
        quick=False,
    ),
    Proof(
        "resumed_round",
        "resumed_round",
        Engine.CADICAL,
        [case(*(f"--arch {arch} --name {arch} {TINY} --lanes 32" for arch in ("lli", "is")), DEPTH=58)],
        [Fault("lli_crc_check", "restore ? saved_remainder : remainder", "remainder")],
        of_the_code=True,
        quick=False,
    ),
]
