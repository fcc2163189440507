"""A character encoder-decoder with attention. The only module that needs PyTorch."""

import io
import math
import random
from collections.abc import Iterator, Mapping, Sequence

import numpy as np
import torch
from torch import Tensor, nn

from lemmahunt.correct.alignment import Pair
from lemmahunt.correct.progress import Progress
from lemmahunt.learn.translator import Spellings

_PAD, _START, _END, _UNKNOWN = range(4)
_RESERVED = 4
_EMBEDDING, _HIDDEN, _DROPOUT = 64, 192, 0.2
_BATCH, _RATE = 64, 0.004
_BEAM, _WORDS_AT_ONCE = 8, 64
_MOST_GROWTH = 6
"""Letters by which a norm may be longer than its form."""


class _Network(nn.Module):
    def __init__(self, symbols: int) -> None:
        super().__init__()
        self.embedding = nn.Embedding(symbols, _EMBEDDING, padding_idx=_PAD)
        self.encoder = nn.GRU(_EMBEDDING, _HIDDEN // 2, batch_first=True, bidirectional=True)
        self.decoder = nn.GRU(_EMBEDDING, _HIDDEN, batch_first=True)
        self.keys = nn.Linear(_HIDDEN, _HIDDEN, bias=False)
        self.mix = nn.Linear(2 * _HIDDEN, _HIDDEN)
        self.output = nn.Linear(_HIDDEN, symbols)
        self.dropout = nn.Dropout(_DROPOUT)

    def encode(self, forms: Tensor) -> tuple[Tensor, Tensor, Tensor]:
        """Values and keys for each letter, and the decoder's first state. Forms are equally long, so need no mask."""
        values, last = self.encoder(self.dropout(self.embedding(forms)))
        return values, self.keys(values) / math.sqrt(_HIDDEN), torch.cat([last[0], last[1]], -1)[None]

    def decode(self, previous: Tensor, values: Tensor, keys: Tensor, state: Tensor) -> tuple[Tensor, Tensor, Tensor]:
        """Log probabilities of the letter after each of `previous`, the attention, and the new state."""
        queries, state = self.decoder(self.dropout(self.embedding(previous)), state)
        attention = (queries @ keys.transpose(1, 2)).softmax(-1)
        mixed = self.mix(torch.cat([queries, attention @ values], -1)).tanh()
        return self.output(self.dropout(mixed)).log_softmax(-1), attention, state


class NeuralTranslator:
    """Translates a word letter by letter, with a beam search."""

    def __init__(self, letters: str, seed: int = 0) -> None:
        torch.manual_seed(seed)
        self._letters = letters
        self._numbers = {letter: number for number, letter in enumerate(letters, _RESERVED)}
        self._network = _Network(len(letters) + _RESERVED).eval()
        self._random = random.Random(seed)

    def learn(self, pairs: Sequence[Pair], steps: int, progress: Progress, vigour: float = 1.0) -> None:
        """Train for `steps` batches, from the present weights, at `vigour` times the full learning rate."""
        optimizer = torch.optim.AdamW(self._network.parameters(), weight_decay=0.05, fused=True)
        batches = self._batches(pairs)
        self._network.train()
        for step in progress(range(steps), "training the network"):
            warmth = min(1.0, (step + 1) / (0.05 * steps))
            optimizer.param_groups[0]["lr"] = _RATE * vigour * warmth * (1 - step / steps)
            batch = next(batches)
            norms = self._encoded([norm for _, norm in batch])
            predicted, _, _ = self._network.decode(
                norms[:, :-1], *self._network.encode(self._encoded([form for form, _ in batch]))
            )
            loss = nn.functional.nll_loss(predicted.transpose(1, 2), norms[:, 1:], ignore_index=_PAD, reduction="sum")
            optimizer.zero_grad()
            (loss / _BATCH).backward()
            nn.utils.clip_grad_norm_(self._network.parameters(), 5.0)
            optimizer.step()
        self._network.eval()

    def translate(self, words: Sequence[str]) -> list[Spellings]:
        found: dict[str, Spellings] = {}
        readable = sorted({word for word in words if all(letter in self._numbers for letter in word)})
        for batch in _equally_long([(word, "") for word in readable], _WORDS_AT_ONCE):
            forms = [form for form, _ in batch]
            found.update(zip(forms, self._search(forms), strict=True))
        return [found.get(word, {}) for word in words]

    @torch.inference_mode()
    def steps(self, word: str, norm: str) -> list[tuple[str, str, float]]:
        target = self._encoded([norm])
        predicted, attention, _ = self._network.decode(target[:, :-1], *self._network.encode(self._encoded([word])))
        costs = -predicted[0].gather(1, target[0, 1:, None])[:, 0]
        attended = [["", *word, ""][place] for place in attention[0].argmax(-1).tolist()]
        return list(zip(attended, [*norm, ""], costs.tolist(), strict=True))

    def parts(self) -> dict[str, bytes]:
        weights = io.BytesIO()
        np.save(weights, nn.utils.parameters_to_vector(self._network.parameters()).detach().numpy())
        return {"letters.txt": self._letters.encode(), "network.npy": weights.getvalue()}

    @classmethod
    def from_parts(cls, parts: Mapping[str, bytes]) -> "NeuralTranslator":
        translator = cls(parts["letters.txt"].decode())
        weights = np.load(io.BytesIO(parts["network.npy"]), allow_pickle=False)
        if weights.shape != (sum(p.numel() for p in translator._network.parameters()),):
            raise ValueError("the weights do not fit the network")
        nn.utils.vector_to_parameters(torch.from_numpy(weights).float(), translator._network.parameters())
        return translator

    def _encoded(self, words: Sequence[str]) -> Tensor:
        width = max(map(len, words))
        rows = [
            [_START, *(self._numbers.get(letter, _UNKNOWN) for letter in word), _END, *[_PAD] * (width - len(word))]
            for word in words
        ]
        return torch.tensor(rows)

    def _batches(self, pairs: Sequence[Pair]) -> Iterator[list[Pair]]:
        while True:
            batches = list(_equally_long(self._random.sample(pairs, len(pairs)), _BATCH))
            self._random.shuffle(batches)
            yield from batches

    @torch.inference_mode()
    def _search(self, words: Sequence[str]) -> list[Spellings]:
        count = len(words)
        values, keys, state = self._network.encode(self._encoded(words))
        values, keys = values.repeat_interleave(_BEAM, 0), keys.repeat_interleave(_BEAM, 0)
        state = state.repeat_interleave(_BEAM, 1)
        written = torch.full((count * _BEAM, 1), _START)
        scores = torch.full((count, _BEAM), -math.inf)
        scores[:, 0] = 0
        for _ in range(len(words[0]) + _MOST_GROWTH + 1):
            predicted, _, state = self._network.decode(written[:, -1:], values, keys, state)
            following = predicted[:, 0]
            following[:, [_PAD, _START, _UNKNOWN]] = -math.inf
            ended = written[:, -1] == _END
            following[ended] = -math.inf
            following[ended, _END] = 0
            scores, best = (scores.reshape(-1, 1) + following).reshape(count, -1).topk(_BEAM)
            symbols = following.shape[1]
            origins = (best // symbols + _BEAM * torch.arange(count)[:, None]).flatten()
            written = torch.cat([written[origins], (best % symbols).reshape(-1, 1)], 1)
            state = state[:, origins]
            if (written[:, -1] == _END).all():
                break
        found: list[Spellings] = [{} for _ in words]
        for place, (row, score) in enumerate(zip(written.tolist(), scores.flatten().tolist(), strict=True)):
            if row[-1] == _END and score > -math.inf:
                found[place // _BEAM]["".join(self._letters[n - _RESERVED] for n in row if n >= _RESERVED)] = -score
        return found


def steps_for(pairs: int, epochs: float) -> int:
    """Batches that show each of so many pairs `epochs` times."""
    return math.ceil(epochs * pairs / _BATCH)


def _equally_long(pairs: Sequence[Pair], size: int) -> Iterator[list[Pair]]:
    """Batches of up to `size` pairs whose forms have one length."""
    by_length: dict[int, list[Pair]] = {}
    for pair in pairs:
        by_length.setdefault(len(pair[0]), []).append(pair)
    for group in by_length.values():
        for start in range(0, len(group), size):
            yield group[start : start + size]
