"""The CRCs of the decoders, and the encoder's codewords."""

from proof import CRCS, LLI, Case, Engine, Fault, Proof, case

# Each takes a frame, and gives a payload, in one beat.
CRC_CODES = [
    "--n 16 --k 12 --crc-init 5 --lanes 32 --llr-bits 3",
    "--n 32 --k 24 --crc crc12 --lanes 64 --llr-bits 3",
    "--n 32 --k 28 --blocks 1 --crc crc16 --crc-init 0xffff --bit-order natural --lanes 32 --llr-bits 3",
]


def crc_case(core: str, crc: str, init: int) -> Case:
    width, polynomial = crc.split(":")
    return case(core, CRC_BITS=int(width), POLYNOMIAL=int(polynomial, 16), INIT=init)


PROOFS = [
    Proof(
        "crc_check",
        "crc_check",
        Engine.PDR,
        [crc_case(LLI, crc, 5) for crc in [*CRCS.values(), "32:0x04C11DB7"]] + [crc_case(LLI, "1:1", 1)],
        [Fault("pcm_crc_check", "pair[1], pair_is_info[1]", "pair[1], pair_is_info[0]")],
    ),
    Proof(
        "fast_crc",
        "crc_verdicts",
        Engine.BDD,
        [case(f"--arch fast {options}", DEPTH=depth) for options, depth in zip(CRC_CODES, (16, 24, 32), strict=True)],
        [Fault("pcm_fast_crc", "parities[2] = ^", "parities[2] = |")],
        of_the_code=True,
        quick=False,
    ),
    Proof(
        "unrolled_crc",
        "crc_verdicts",
        Engine.BDD,
        [case(f"--arch unrolled --stage-depth 20 {options}", DEPTH=20) for options in CRC_CODES],
        [Fault("pcm_syndromes", "~^(message", "^(message")],
        of_the_code=True,
        quick=False,
    ),
    Proof(
        "encoder_codewords",
        "encoder",
        Engine.BDD,
        [
            case(f"--arch is --encoder {options}", DEPTH=24)
            for options in [
                "--n 32 --crc-init 5",
                "--n 64 --crc-init 0xabc",
                "--n 64 --blocks 1 --crc crc24c --bit-order natural",
                "--n 16 --k 12 --blocks 3",
                "--n 16 --k 12 --blocks 4 --sharing direct --lanes 32",
            ]
        ],
        [Fault("pcm_encoder_block", "~^(data", "^(data")],
        of_the_code=True,
        quick=False,
    ),
]
