cimport cython
from lemmahunt.automata.flat cimport Automaton

ctypedef long long wide

cdef int _END, _NEVER, _COPIED, _MOST_TIES, _BUCKETS, _BUCKET_BITS, _OFFERS, _LONGEST_LOOK, _KEY_BITS, _GRADES
cdef double _SCALE
cdef list _IDLE

@cython.locals(walk=_Walk)
cpdef list find_paths(str word, lexicon, Automaton edits=*, int most=*, beam=*, bound=*, work=*)

@cython.locals(walk=_Walk)
cpdef best_weight(str word, lexicon, Automaton edits=*)

@cython.final
@cython.no_gc
@cython.freelist(8)
cdef class _Level:
    cdef Automaton automaton
    cdef int number, shift
    cdef wide mask
    cdef _Level below

@cython.final
cdef class _Walk:
    cdef str word
    cdef _Level top
    cdef bint has_edits
    cdef int length, levels, place_shift, place_mask, beam, limit, room, nodes, edges, waiting, goal, origin, now, weight
    cdef int work, first_bucket, ceiling
    cdef wide serial
    cdef wide[::1] offer, offer_key, offer_serial, key
    cdef int[::1] bucket, steps, worst, held, graded, table, slot, so_far, estimate, best_edge, last_edge
    cdef int[::1] source, node, step, output, kind, earlier_edge, next_in_bucket

    cdef run(self, str word, lexicon, Automaton edits, beam, bound, work)

    @cython.locals(shift=int, bits=int, number=int, automaton=Automaton, level=_Level, above=_Level)
    cdef _stack(self, list automata)

    @cython.locals(node=int, edge=int, estimate=int, level=_Level, place=int, first_open=int)
    cdef void _walk(self) noexcept

    @cython.locals(estimate=int, key=wide, deepest=int, level=_Level, automaton=Automaton, state=int, arc=int, place=int)
    cdef void _expand(self, int node) noexcept

    cdef int _ceiling(self, int place) noexcept

    @cython.locals(grade=int, worst=int)
    cdef void _count(self, int place, int estimate) noexcept

    cdef int _symbol(self, int place) noexcept

    @cython.locals(automaton=Automaton, below=_Level, state=wide, arc=int, last=int, coming=wide, wanted=wide, kind=int,
                   target=wide, written=int, weight=int, total=int, moved=wide, ceiling=int,
                   heaviest=wide)
    cdef void _feed(self, _Level level, int symbol, wide key, int step, int estimate, int top_kind) noexcept

    @cython.locals(place=int)
    cdef wide _coming(self, int number, wide key) noexcept

    @cython.locals(key=wide, slot=int, automaton=Automaton, symbols=wide, letters=int, symbol=int, arc=int, kind=int)
    cdef wide _offered(self, int place, wide state, int depth) noexcept

    @cython.locals(edge=int, so_far=int, slots=int, slot=int, node=int, bucket=int)
    cdef void _reach(self, wide key, int step, int estimate, int output, int top_kind) noexcept

    @cython.locals(found=list, seen=set, queue=list, limit=int, total=int, node=int, output=str, meant=str, best=int,
                   edge=int, other=int, path=tuple)
    cdef list paths(self, int most)

    @cython.locals(symbol=int)
    cdef str _with_output(self, int edge, str text)

    @cython.locals(symbol=int)
    cdef str _with_meant(self, int edge, str text)

    @cython.locals(edges=list, node=int, taken=int, edge=int, automaton=Automaton, start=int, end=int, weight=int,
                   so_far=int, kind=int, meant=str)
    cdef tuple _changes(self, tuple detours)

@cython.locals(bits=int)
cdef int _bits(wide size) noexcept

@cython.locals(scaled=double)
cdef int _scaled(double weight)
