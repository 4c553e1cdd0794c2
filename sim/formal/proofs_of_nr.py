"""The 5G core."""

from proof import Engine, Fault, Proof, case

NR = "--arch nr --list 2 --lanes 2 --out-bytes 1"

PROOFS = [
    Proof(
        "nr_sizes",
        "nr_sizes",
        Engine.CADICAL,
        [case(NR, LINKS=links, DEPTH=8) for links in range(7, 0, -1)],
        [
            Fault("pcm_nr_sizes", right, wrong)
            for right, wrong in [
                ("(sent[9:0] >> 2)", "(sent[9:0] + 10'd3 >> 2)"),  # a floor for a ceiling
                ("e >= 15'd1088", "e > 15'd1088"),
                ("14'd189", "14'd190"),
                ("<= sent_times_7", "< sent_times_7"),
                ("sent >= {4'd0, chosen}", "sent >= {4'd0, k}"),
            ]
        ],
        quick=False,
    ),
    Proof(
        "nr_sums",
        "nr_sums",
        Engine.PDR,
        [
            case(NR, COLUMNS=columns, LLR_BITS=llr_bits, BITS=bits, PLACE=place)
            for columns, llr_bits, bits, place in [(4, 3, 3, 21), (4, 6, 6, 2), (2, 5, 6, 10), (1, 8, 8, 31)]
        ],
        [
            Fault("pcm_nr_sums", " | {BITS-1{|magnitude[SUM-1:BITS-1]}}", ""),
            Fault("pcm_nr_sums", " & {SUM{was_seen}}", ""),
            Fault("pcm_nr_sums", "? LLR_BITS + 5 :", "? LLR_BITS + 4 :"),
            Fault("pcm_nr_sums", "(|stores)", "(|stored_columns)"),
            Fault("pcm_nr_sums", " : sought_has_wrapped", " : has_wrapped"),
        ],
        quick=False,
    ),
    Proof(
        "nr_channel",
        "nr_channel",
        Engine.PDR,
        [
            case(NR, STAGES=stages, COLUMNS=columns, LOG_N=log_n, PLACE=place)
            for stages, columns, log_n, place in [
                *((9, 4, 6, 19), (10, 4, 5, 3), (9, 4, 7, 38), (10, 4, 8, 221), (9, 4, 9, 146), (10, 4, 10, 875)),
                *((10, 2, 5, 4), (9, 2, 9, 333), (9, 1, 7, 90)),
            ]
        ],
        [
            Fault("pcm_nr_channel", " | stretch(COLUMN, write_size)", ""),
            Fault("pcm_nr_channel", "stretch(TWO, read_size)", "stretch(TWO, write_size)"),
            Fault("pcm_nr_channel", ".INVERSE(1'b1)", ".INVERSE(1'b0)"),
            Fault("pcm_nr_channel", "clears || (", "("),
        ],
        quick=False,
    ),
    Proof(
        "nr_input",
        "nr_input",
        Engine.INDUCTION,
        [case(NR, LANES=lanes, BITS=bits) for lanes, bits in [(4, 3), (1, 4), (2, 5), (16, 6), (8, 7), (32, 8)]],
        [
            Fault("pcm_nr_input", "= LANES + 1;", "= LANES;"),
            Fault("pcm_nr_input", "!is_last_beat && s_axis_tlast", "s_axis_tlast"),
            Fault("pcm_nr_input", "value < -LIMIT ?", "value < -LIMIT - 8'sd1 ?"),
            Fault("pcm_nr_input", "wants && ends_beat", "wants"),
            Fault("pcm_nr_input", "ends_beat && !is_last_beat", "ends_beat"),
            Fault("pcm_nr_input", "if (was_taken[1]) earlier", "earlier"),
            Fault("pcm_nr_input", "if (rst) is_open <= 1'b0;", ""),
        ],
        quick=False,
    ),
    Proof(
        "nr_places",
        "nr_places",
        Engine.INDUCTION,
        [case(NR, COLUMNS=columns) for columns in (4, 2, 1)],
        [
            Fault("pcm_nr_places", "later[1:0] & ~spanned", "later[1:0]"),
            Fault("pcm_nr_places", "pause <= pause >> 1;", ""),
            Fault("pcm_nr_places", "ALL << first_column", "ALL"),
            Fault("pcm_nr_places", "ALL >> spare_columns", "ALL"),
            Fault("pcm_nr_places", "columns != NONE && ", ""),
        ],
        quick=False,
    ),
    Proof(
        "nr_output",
        "nr_output",
        Engine.INDUCTION,
        [case(NR, LIST=size, BYTES=width) for size, width in [(2, 1), (4, 3), (8, 4)]],
        [
            Fault("pcm_nr_output", "? 10'd2 : 10'd1", "? 10'd1 : 10'd1"),
            Fault("pcm_nr_output", "winners[read_is_second*", "winners[is_second*"),
            Fault("pcm_bit_beats", "valid && !m_axis_tvalid;", "valid;"),
            Fault("pcm_nr_output", "is_allowed && read", "read"),
        ],
        quick=False,
    ),
    Proof(
        "nr_search",
        "nr_search",
        Engine.PDR,
        [case(NR, SLOTS=slots) for slots in (1, 2)],
        [Fault("pcm_nr_steps", "{waits >> 1, splits", "{waits, splits")],  # a deadlock
        quick=False,
        freed=tuple(
            f"gen_slot*.u_slot.{wire}"
            for wire in (
                *("group", "final_group", "chosen_bits", "check_bits", "chunk", "stage", "u_leaves.ends_group"),
                *("next_position", "next_stage", "next_branch", "next_sorts"),
            )
        ),
    ),
    Proof(
        "nr_turns",
        "nr_search",
        Engine.PDR,
        [case(NR, SLOTS=slots, ONLY_TURNS=1) for slots in (2, 3, 4)],
        [
            Fault("pcm_nr_turns", " && claims == {SLOTS{1'b0}}", ""),
            Fault("pcm_nr_turns", "finished & (ends | overtook)", "finished & ends"),
        ],
        quick=False,
        freed=("gen_slot*.u_slot.operation", "has_room"),
    ),
    Proof(
        "nr_pages",
        "nr_pages",
        Engine.PDR,
        [case(NR, PAGES=pages) for pages in (3, 4, 5, 6)],
        [Fault("pcm_nr_pages", "after(after(next_page))", "after(next_page)")],
        quick=False,
    ),
    Proof(
        "nr_streams",
        "nr_streams",
        Engine.INDUCTION,
        [case(NR)],
        [
            Fault("pcm_nr_front", " && !(is_last && is_open)", ""),
            Fault("pcm_nr_front", "is_repeated && !is_uci", "is_repeated"),
            Fault("pcm_decoder", "(held_is_cut)", "(is_cut)"),
            Fault("pcm_nr_back", "is_last ? STARTING : IDLE", "STARTING"),
        ],
        quick=False,
        freed=(  # the datapath, the tables, and whatever ends a loop
            *("leaf_valid", "leaf_carries", "leaf_words", "leaf_parents", "k", "held_k", "held_is_uci"),
            *(f"u_front.{wire}" for wire in ("clear_address", "is_prepared", "u_input.middle_beats", "u_input.lane")),
            *(f"u_front.u_places.{wire}" for wire in ("later", "ends_descent")),
            *(f"u_front.u_ranking.{wire}" for wire in ("left", "is_usable")),
            *(
                f"u_back.{wire}"
                for wire in ("accepts", "passes", "winner", "u_history.unread", "u_history.first", "u_history.carries")
            ),
            *(f"u_back.u_output.{wire}" for wire in ("left", "read")),
        ),
    ),
]
