cimport cython

@cython.final
cdef class Role:
    cdef readonly bint is_preposition, is_postposition, is_modifier, is_article, is_noun, is_pronoun, is_relative
    cdef readonly bint is_inside, is_number, is_foreign, is_hyphen, is_quote, is_pause, is_coordinator
    cdef readonly bint is_subordinator, is_stop, is_finite, is_non_finite, is_auxiliary, marks_infinitive
    cdef readonly bint is_predicative, is_particle, takes_particle
    cdef readonly object as_head, as_first, as_preposition, as_before, as_after, as_verb, as_auxiliary
