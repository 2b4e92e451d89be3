# What `_by_target.pyx` hands to `_scoring.pyx`: a record for each phrase pair, in the table's order.
#
# Its key is `source ||| target ||| links`. Moses chooses links once for each direction, and in a tie the choices can
# differ; then the key goes on with `|` and the inverse direction's links. All links have the source first.

# Its counts. With weights the first two can differ, since Moses adds them up in different orders.
cdef enum:
    PAIR_COUNT, INVERSE_PAIR_COUNT, TARGET_COUNT, TARGET_TRANSLATIONS, RECORD_WIDTH
