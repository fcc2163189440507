"""A reading's part in phrases and clauses. The context grammar defines each as a set, such as `Preposition`."""

from collections.abc import Container, Mapping

SETS = (
    *("Preposition", "Postposition", "Modifier", "Article", "Noun", "Pronoun", "Relative", "InsidePhrase", "Number"),
    *("Foreign", "Hyphen", "Quote", "Coordinator", "Pause", "Boundary", "Subordinator", "Finite", "NonFinite"),
    *("Auxiliary", "InfinitiveMarker", "Predicative", "Particle", "TakesParticle"),
)
"""The sets that the driver reads by name. One that a grammar lacks is empty."""
PLACES = ("head", "first", "preposition", "before", "after", "verb", "auxiliary")
"""Where a word can stand, as seen from a phrase."""


class Role:
    def __init__(self, sets: Container[str], conditions: Mapping[str, int]) -> None:
        """`conditions` has, for each of the places, the conditions of the case rules that the word meets there."""
        self.is_preposition, self.is_postposition = "Preposition" in sets, "Postposition" in sets
        self.is_modifier, self.is_article = "Modifier" in sets, "Article" in sets
        self.is_noun, self.is_pronoun, self.is_relative = "Noun" in sets, "Pronoun" in sets, "Relative" in sets
        self.is_inside, self.is_number, self.is_foreign = "InsidePhrase" in sets, "Number" in sets, "Foreign" in sets
        self.is_hyphen, self.is_quote, self.is_pause = "Hyphen" in sets, "Quote" in sets, "Pause" in sets
        self.is_coordinator, self.is_subordinator = "Coordinator" in sets, "Subordinator" in sets
        self.is_stop = "Boundary" in sets and not (self.is_pause or self.is_subordinator or self.is_hyphen)
        self.is_finite, self.is_non_finite, self.is_auxiliary = (
            "Finite" in sets,
            "NonFinite" in sets,
            "Auxiliary" in sets,
        )
        self.marks_infinitive, self.is_predicative = "InfinitiveMarker" in sets, "Predicative" in sets
        self.is_particle, self.takes_particle = "Particle" in sets, "TakesParticle" in sets
        self.as_head, self.as_first, self.as_preposition = map(conditions.__getitem__, PLACES[:3])
        self.as_before, self.as_after, self.as_verb, self.as_auxiliary = map(conditions.__getitem__, PLACES[3:])


NOBODY = Role((), dict.fromkeys(PLACES, 0))
"""What lies beyond the ends of a sentence."""
