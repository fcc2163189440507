import re

from hypothesis import given
from hypothesis import strategies as st

from lemmahunt.variants import Cluster, Variant, cluster, cqp_pattern


def test_a_chain_is_cut():
    chain = [Variant("dach", "dag", 0.9), Variant("dag", "dog", 0.6), Variant("doch", "dog", 0.9)]
    counts = {"dach": 9, "doch": 8, "dag": 2, "dog": 1}
    assert cluster(chain, counts) == [Cluster("dach", ("dag",)), Cluster("doch", ("dog",))]


def test_the_background_breaks_ties_only():
    pair = [Variant("ick", "ik", 1)]
    assert cluster(pair, {"ick": 1, "ik": 1}, {"ik": 50})[0].standard == "ik"
    assert cluster(pair, {"ick": 2, "ik": 1}, {"ik": 50})[0].standard == "ick"


def test_doubtful_pairs_join_only_on_request():
    pair = [Variant("de", "den", 0.4)]
    assert cluster(pair, {}) == []
    assert cluster(pair, {}, threshold=0.3) == [Cluster("de", ("den",))]


@given(
    st.sets(st.frozensets(st.sampled_from("abcdefgh"), min_size=2, max_size=2)),
    st.dictionaries(st.sampled_from("abcdefgh"), st.integers(1, 5)),
)
def test_each_member_is_a_rarer_variant_of_its_one_standard(pairs, counts):
    clusters = cluster([Variant(*sorted(pair), 1) for pair in pairs], counts)
    members = [form for standard, forms in clusters for form in (standard, *forms)]
    assert len(members) == len(set(members))
    assert bool(clusters) == bool(pairs)
    for standard, forms in clusters:
        assert all({standard, form} in pairs and counts.get(form, 0) <= counts.get(standard, 0) for form in forms)


@given(st.lists(st.text('a.*|([\\"$', min_size=1), min_size=1))
def test_a_pattern_matches_its_forms_and_cannot_end_the_string(forms):
    pattern = cqp_pattern(forms)
    assert all(re.fullmatch(pattern, form) for form in forms)
    assert not re.fullmatch(pattern, "b")
    assert re.fullmatch(r'(?:\\.|[^"\\])*', pattern)
