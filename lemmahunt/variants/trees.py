"""Gradient-boosted trees as plain arrays, so that a stored model needs neither pickle nor a certain scikit-learn."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy import special

_TREES, _DEPTH, _RATE = 200, 5, 0.04


@dataclass
class Trees:
    """Each array has a row for each tree and a column for each node. A leaf is its own child."""

    feature: np.ndarray
    limit: np.ndarray
    below: np.ndarray
    above: np.ndarray
    value: np.ndarray

    @classmethod
    def learn(cls, rows: np.ndarray, labels: np.ndarray, weights: np.ndarray, seed: int = 0) -> "Trees":
        from sklearn.ensemble import GradientBoostingClassifier

        fitted = GradientBoostingClassifier(
            n_estimators=_TREES,
            max_depth=_DEPTH,
            learning_rate=_RATE,
            subsample=0.5,
            max_features=0.2,
            min_samples_leaf=int(np.clip(len(rows) // 50, 1, 20)),
            random_state=seed,
        ).fit(rows, labels, sample_weight=weights)
        shape = (_TREES, 2 ** (_DEPTH + 1))
        trees = cls(*(np.zeros(shape, kind) for kind in (np.int16, float, np.int16, np.int16, float)))
        for number, estimator in enumerate(fitted.estimators_[:, 0]):
            tree = estimator.tree_
            nodes, leaf = np.arange(tree.node_count), tree.children_left < 0
            trees.feature[number, nodes] = np.where(leaf, 0, tree.feature)
            trees.limit[number, nodes] = tree.threshold
            trees.below[number, nodes] = np.where(leaf, nodes, tree.children_left)
            trees.above[number, nodes] = np.where(leaf, nodes, tree.children_right)
            trees.value[number, nodes] = _RATE * tree.value[:, 0, 0]
        trees.value[0] += special.logit(np.average(labels, weights=weights))
        return trees

    @classmethod
    def averaged(cls, forests: Sequence["Trees"]) -> "Trees":
        """All their trees, with the mean of their scores."""
        trees = cls(*map(np.concatenate, zip(*(vars(forest).values() for forest in forests), strict=True)))
        trees.value /= len(forests)
        return trees

    def probabilities(self, rows: np.ndarray) -> np.ndarray:
        rows = rows.astype(np.float32)  # as scikit-learn compares them
        everyone, total = np.arange(len(rows)), np.zeros(len(rows))
        for feature, limit, below, above, value in zip(*vars(self).values(), strict=True):
            node = np.zeros(len(rows), np.intp)
            for _ in range(_DEPTH):
                node = np.where(rows[everyone, feature[node]] <= limit[node], below[node], above[node])
            total += value[node]
        return np.asarray(special.expit(total))
