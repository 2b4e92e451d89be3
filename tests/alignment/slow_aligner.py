"""The aligner's E-step by enumeration: a link's posterior is the weight of the alignments that have it."""

import numpy as np

from reordertools.alignment.agreement._jumps import ARRIVING, EMITTING, FAR, LEAVING, TABLES

OTHER_STEMS, SENTENCE_START = TABLES - 2, TABLES - 1
EMPTY = 0  # an alignment gives each emitted word a place: this, or a given word's position + 1


def jump_weights(tables, given, stem):
    """By the place that is left, and the place that is jumped to."""
    words = [SENTENCE_START, *(min(word, OTHER_STEMS) for word in given)]
    weights = np.zeros((len(words), len(words)))
    for origin in range(len(words)):
        buckets = {to: FAR + np.clip(to - origin, -FAR, FAR) for to in range(1, len(words))}
        for to, bucket in buckets.items():
            weight = tables[LEAVING, words[origin], bucket] * tables[ARRIVING, words[to], bucket]
            weight *= tables[EMITTING, min(stem, OTHER_STEMS), bucket]
            weights[origin, to] = weight / list(buckets.values()).count(bucket)
    return weights


def one_direction(given, emitted, emissions, language, with_jumps):
    """The posteriors by emitted and given word, the expected jumps, and the weight of all alignments."""
    places = len(given) + 1
    alignments = np.indices([places] * len(emitted)).reshape(len(emitted), -1)
    weights = np.ones(alignments.shape[1])
    last_links = [np.zeros_like(alignments[0])]
    for stem, emission, place in zip(emitted, emissions, alignments, strict=True):
        step = jump_weights(language.jumps, given, stem)[last_links[-1], place] if with_jumps else 1 / len(given)
        weights *= np.where(place == EMPTY, language.empty[stem], step * emission[place - 1])
        last_links.append(np.where(place == EMPTY, last_links[-1], place))
    total = weights.sum()
    weights /= total
    posteriors = np.array([np.bincount(place, weights, places)[1:] for place in alignments])
    jumps = np.zeros(language.jumps.shape)
    tables = [SENTENCE_START, *(min(word, OTHER_STEMS) for word in given)]
    for stem, origins, place in zip(emitted, last_links, alignments, strict=False):
        expected = np.bincount(origins * places + place, weights, places**2).reshape(places, places)
        for origin, to in np.argwhere(expected >= 0.01):
            if with_jumps and to != EMPTY:
                roles, words = [LEAVING, ARRIVING, EMITTING], [tables[origin], tables[to], min(stem, OTHER_STEMS)]
                jumps[roles, words, FAR + np.clip(to - origin, -FAR, FAR)] += expected[origin, to]
    return posteriors, jumps, total


def emissions_of(links, likeness, given_stems, emitted_stems):
    rarity = emitted_stems["rarity"][:, None]
    return (links * given_stems["per_link"] + likeness * given_stems["spelling"]) * rarity + given_stems["unseen"]


def favoured(emissions, others_posteriors):
    support = np.pad(others_posteriors.T, ((1, 1), (0, 0)))
    return emissions * (0.1 + 2 * (support[:-2] + support[1:-1] + support[2:]))


def counted_links(model, source, target):
    known = {(pair["source"], pair["target"]): pair["count"] for pair in model.pairs.to_array()}
    return np.array([[known.get((e, f), 0) for f in target] for e in source], float)


def sentence_odds(model, source, target, likeness, times_counted):
    """Of the source given the target, and of the target given the source."""
    links = counted_links(model, source, target)
    if times_counted:
        own = raw_counts(*both_directions(model, source, target, likeness)[:2])
        own = np.equal.outer(source, source) @ (own * (own > 0.001)) @ np.equal.outer(target, target)
        links = np.maximum(links - times_counted * own, 0)
    sources, targets = model.source.stems[source], model.target.stems[target]
    return (
        one_direction(target, source, emissions_of(links, likeness, targets, sources), model.source, True)[2],
        one_direction(source, target, emissions_of(links.T, likeness.T, sources, targets), model.target, True)[2],
    )


def both_directions(model, source, target, likeness, hints=0, weight=0):
    """Forward and reverse posteriors, both by source and target word; then each direction's jumps."""
    links = counted_links(model, source, target)
    sources, targets = model.source.stems[source], model.target.stems[target]
    emissions = emissions_of(links.T, likeness.T, sources, targets), emissions_of(links, likeness, targets, sources)
    chances, factors = weight * 0.04 * hints, (0.15 + 4 * hints) ** weight
    emissions = (
        ((emissions[0].T + chances * targets["rarity"]) * factors).T,
        (emissions[1] + chances * sources["rarity"][:, None]) * factors,
    )
    for _ in range(2 if model.with_jumps else 1):
        forward, forward_jumps, _ = one_direction(source, target, emissions[0], model.target, model.with_jumps)
        reverse, reverse_jumps, _ = one_direction(target, source, emissions[1], model.source, model.with_jumps)
        emissions = favoured(emissions[0], reverse), favoured(emissions[1], forward)
    return forward.T, reverse, forward_jumps, reverse_jumps


def raw_counts(forward, reverse):
    return 0.8 * (forward * reverse) ** 0.75 + 0.2 * (forward**2 + reverse**2) / 2


def pair_counts(forward, reverse):
    counts = raw_counts(forward, reverse)
    return counts * (np.maximum(forward * forward.shape[0], reverse * reverse.shape[1]) >= 0.25)


def best_links(posteriors):
    """For each row, its likeliest column, unless the empty word is likelier."""
    return [(row, int(chances.argmax())) for row, chances in enumerate(posteriors) if chances.max() > 1 - chances.sum()]
