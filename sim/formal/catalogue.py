"""Every proof: its harness, the cases that it is run on, and the faults that it has to catch."""

from dataclasses import dataclass
from enum import Enum

CRCS = {"crc6": "6:0x21", "crc11": "11:0x621", "crc12": "12:0xF13", "crc16": "16:0x1021", "crc24c": "24:0xB2B117"}


class Engine(Enum):
    """ABC's commands. The first three cover all time; the others, plain logic or the first DEPTH cycles."""

    PDR = "scleanup; dc2; scorr; pdr -t"
    REACH = "scleanup; dc2; scorr; reach -B 5000000 -F 100000"  # for few registers and long runs, which defeat PDR
    # For lemmas that make the claims inductive. scorr then proves them, and PDR is left to find a fault.
    INDUCTION = "scleanup; scorr -F 2 -C 1000000; pdr -t"
    SAT = "dc2; iprove"
    CADICAL = "&get; &fraig -x -C 100; &put; dc2; write_cnf model.cnf"  # for problems too hard for ABC's solvers
    BDD = "&get; &fraig -x -C 100; &put; collapse; strash; iprove"  # for wide xors, which defeat a SAT solver


@dataclass(frozen=True)
class Case:
    cores: list[str]  # the options of `gen`
    parameters: dict[str, int]  # of the harness


@dataclass(frozen=True)
class Fault:
    """An edit to a module of the first core of a proof's first case."""

    module: str
    right: str
    wrong: str


@dataclass(frozen=True)
class Proof:
    name: str
    harness: str
    engine: Engine
    cases: list[Case]
    faults: list[Fault]
    of_the_code: bool = False  # the harness takes the code's parameters from the core
    quick: bool = True
    freed: tuple[str, ...] = ()  # wires of u_dut that may take any value: a stronger claim, on less logic


def case(*cores: str, **parameters: int) -> Case:
    return Case(list(cores), parameters)


def crc_case(core: str, crc: str, init: int) -> Case:
    width, polynomial = crc.split(":")
    return case(core, CRC_BITS=int(width), POLYNOMIAL=int(polynomial, 16), INIT=init)


LLI = "--arch lli --n 16"
FAST = "--arch fast --n 32"
LIST = "--arch list --n 16 --list 2"
UNROLLED = "--arch unrolled --n 32"
ENCODER = "--arch is --n 16 --encoder --out-bytes 1"
# Four mutual bits, in first and second places of pairs, and a CRC short enough to leave room for them.
TINY = "--n 16 --k 11 --mutual 4 --crc 3:0x3 --llr-bits 3 --internal-bits 3"
# Each takes a frame, and gives a payload, in one beat.
CRC_CODES = [
    "--n 16 --k 12 --crc-init 5 --lanes 32 --llr-bits 3",
    "--n 32 --k 24 --crc crc12 --lanes 64 --llr-bits 3",
    "--n 32 --k 28 --blocks 1 --crc crc16 --crc-init 0xffff --bit-order natural --lanes 32 --llr-bits 3",
]
WIDTHS = range(3, 13)
# A word keeps its width or grows by a bit. The first pair is the one that faults are seeded in.
WIDTH_PAIRS = [(bits, bits) for bits in (4, 3, *WIDTHS[2:])] + [(bits - 1, bits) for bits in WIDTHS[1:]]
# The kinds of PE in `is` and `lli`: the parameters that pick each, and a fault in its clamping.
TREE_PES = {
    "pe": ({"KIND": 0}, "(a ^ b ^ carry) | spills", "a ^ b ^ carry"),
    "lookahead_pe": ({"KIND": 1}, "(differ ^ carry) | overflow", "differ ^ carry"),
    "last_pe": ({"KIND": 2, "COUNT": 2}, "sum | {MAGNITUDE{overflow}}", "sum"),
}

PROOFS = [
    *(
        Proof(
            name,
            "pe",
            Engine.SAT,
            [
                case(LLI, IN_BITS=in_bits, BITS=bits, INTERLEAVED=interleaved, DEPTH=2 + interleaved, **kind)
                for in_bits, bits in WIDTH_PAIRS
                for interleaved in (0, 1)
                if name != "lookahead_pe" or bits <= 4
            ],
            [Fault(f"pcm_{name}", right, wrong)],
        )
        for name, (kind, right, wrong) in TREE_PES.items()
    ),
    *(
        Proof(
            f"{name}_registers",
            "pe",
            Engine.PDR,
            [case(LLI, IN_BITS=4, BITS=4, INTERLEAVED=either, **kind | {"COUNT": 2}) for either in (1, 0)],
            [Fault(f"pcm_{name}", "if (advance) ", "if (load) ")],
            quick=False,
        )
        for name, (kind, _, _) in TREE_PES.items()
    ),
    Proof(
        "fast_pe",
        "fast_pe",
        Engine.SAT,
        [case(FAST, BITS=4, COUNT=2)] + [case(FAST, BITS=bits) for bits in WIDTHS],
        [
            Fault("pcm_fast_narrow_pe", "^ carry) | overflow", "^ carry)"),
            Fault("pcm_fast_lookahead", "sum | {MAGNITUDE{carry}}", "sum"),
        ],
    ),
    Proof(
        "direct_pe",
        "direct_pe",
        Engine.SAT,
        [case(LIST, BITS=4, COUNT=2)] + [case(LIST, BITS=bits) for bits in WIDTHS],
        [Fault("pcm_direct_pe", " | (~subtract & overflow)", "")],
    ),
    Proof(
        "list_sorter",
        "list_sorter",
        Engine.CADICAL,
        # The metrics of a list of 2 and 4, and then the LLRs of a leaf in a list of 2, 4 and 8.
        [case(LIST, COUNT=2 * size, KEEP=size, BITS=7) for size in (2, 4)]
        + [case(LIST, COUNT=8, KEEP=keep, BITS=6) for keep in (2, 3, 4)],
        [
            Fault("pcm_list_sorter", "keys[j*BITS +: BITS] < keys[i", "keys[j*BITS +: BITS] <= keys[i"),
            Fault("pcm_list_sorter", "k = 0; k < KEEP", "k = 0; k < KEEP - 1"),
        ],
        quick=False,
    ),
    Proof(
        "unrolled_nodes",
        "unrolled_nodes",
        Engine.SAT,
        [case(UNROLLED, IN_BITS=4, BITS=4, COUNT=2)]
        + [case(UNROLLED, IN_BITS=in_bits, BITS=bits) for in_bits, bits in WIDTH_PAIRS],
        [
            Fault("pcm_node_compare", "a_larger = 0;", "a_larger = ~0;"),
            Fault("pcm_node_f", "b_out | (b & ~a)", "b & ~a"),
        ],
    ),
    Proof(
        "decision",
        "decision",
        Engine.PDR,
        [case(LLI, BITS=bits) for bits in WIDTHS],
        [Fault("pcm_decision", " && a_nonzero && b_nonzero", "")],
    ),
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
        [Fault("pcm_polar_transform", "if (x_ready && held_valid)", "if (held_valid)")],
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
