"""The processing elements, the decisions and the sorter."""

from proof import FAST, LIST, LLI, UNROLLED, Engine, Fault, Proof, case

WIDTHS = range(3, 13)
# A word keeps its width or grows by a bit. The first pair is the one that faults are seeded in.
WIDTH_PAIRS = [(bits, bits) for bits in (4, 3, *WIDTHS[2:])] + [(bits - 1, bits) for bits in WIDTHS[1:]]
# The kinds of PE in `is` and `lli`: the parameters that pick each, and a fault in its clamping.
TREE_PES = {
    "pe": ({"KIND": 0}, "(a ^ b ^ carry) | spills", "a ^ b ^ carry"),
    "lookahead_pe": ({"KIND": 1}, "(differ ^ carry) | overflow", "differ ^ carry"),
    "last_pe": ({"KIND": 2, "COUNT": 2}, "sum | {MAGNITUDE{overflow}}", "sum"),
}
SORTER_FAULTS = [
    Fault("pcm_list_compare", "= if_equal;", "= 1'b1;"),
    Fault("pcm_list_sorter", "&bits[1:0] ^ &bits[3:2] ^ ", "&bits[3:2] ^ "),
]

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
        [case(FAST, BITS=4, COUNT=2)] + [case(FAST, BITS=bits) for bits in WIDTHS],
        [Fault("pcm_direct_pe", " | (~subtract & overflow)", "")],
    ),
    Proof(
        "list_lookahead",
        "list_lookahead",
        Engine.SAT,
        [case(LIST, BITS=bits) for bits in (4, 3, *WIDTHS[2:])],
        [
            Fault("pcm_list_lookahead", " | {TOP{carry[MAG]}}", ""),
            Fault("pcm_list_lookahead", "(!differ && a_larger)", "(differ && a_larger)"),
        ],
    ),
    Proof(
        "list_sorter",
        "list_sorter",
        Engine.CADICAL,
        # The metrics of a list of 2 and 4, and then the LLRs of a leaf in a list of 2, 4 and 8.
        [case(LIST, COUNT=2 * size, KEEP=size, BITS=7) for size in (2, 4)]
        + [case(LIST, COUNT=8, KEEP=keep, BITS=5, CAN_SKIP=1) for keep in (2, 3, 4)],
        SORTER_FAULTS,
        quick=False,
    ),
    Proof(
        "list_sorter_parts",
        "list_sorter_parts",
        Engine.CADICAL,
        [case(LIST, COUNT=16, KEEP=8, BITS=7)],
        SORTER_FAULTS,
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
]
