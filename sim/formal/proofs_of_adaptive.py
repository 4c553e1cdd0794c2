"""The modules between the two stages of an adaptive core. Each stage has the stream proofs of its own architecture."""

from proof import LIST, Engine, Fault, Proof, case

ADAPTIVE = f"{LIST} --adaptive"

PROOFS = [
    Proof(
        "adaptive_order",
        "adaptive_order",
        Engine.PDR,
        [case(ADAPTIVE, SKIPS=skips) for skips in (1, 0)],
        [
            Fault("pcm_adaptive_order", "is_first ? tickets[TICKET_BITS] : had_ticket", "tickets[TICKET_BITS]"),
            Fault("pcm_adaptive_order", " + ROOM - 1;", " + ROOM;"),
            Fault("pcm_adaptive_order", "(leaves && is_listed)", "(leaves)"),
        ],
        quick=False,
    ),
    Proof(
        "adaptive_store",
        "adaptive_store",
        Engine.PDR,
        [case(ADAPTIVE)],
        [
            Fault("pcm_adaptive_store", "listed ? listed_places[0 +: PLACE_BITS] : judged_place", "judged_place"),
            Fault("pcm_adaptive_store", "!stored_valid || offers", "1'b1"),
        ],
        quick=False,
    ),
]
