"""Segments from a growing neural gas."""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import Annotated, Any

import numpy as np
import pandas as pd

from quantsheet.functions.clustering.gas_network import Network, Rules
from quantsheet.functions.clustering.points import Points, by_appearance, by_rising_key
from quantsheet.functions.clustering.survey import coded
from quantsheet.functions.clustering.ward import Tree
from quantsheet.functions.core import InputError, note, view, worksheet_function
from quantsheet.functions.core.arguments import PositiveCount, Seed, Variables
from quantsheet.functions.core.kinds import Number, Settings
from quantsheet.functions.core.limits import at_most
from quantsheet.functions.core.results import grid, statistics, table
from quantsheet.functions.core.work import Work, workload
from quantsheet.functions.statistics.scaling import Norm
from quantsheet.functions.statistics.spectrum import Spectrum

_MOST_SIGNALS = at_most(3_000_000, "signals", "Growing neural gas")
_MOST_HISTORY = 500
_WHOLE, _SHARE = Number(least=1, most=_MOST_SIGNALS, whole=True), Number(least=0, most=1)

Options = Annotated[
    dict[str, Any],
    Settings.of(
        insert_every=_WHOLE,
        max_edge_age=_WHOLE,
        winner_step=Number(above=0, most=1),
        neighbour_step=_SHARE,
        split_decay=_SHARE,
        error_decay=_SHARE,
        signals=_WHOLE,
    ),
]


@workload("CLUSTER_NEURAL_GAS", signals="options, signals")
def _work(signals: int, neurons: int, variables: int) -> Work:
    """Each signal is measured against every neuron."""
    return Work(signals * (1.8e-5 + neurons * (2e-8 + 2e-9 * variables)))


@dataclass(frozen=True)
class NeuralGas:
    points: Points
    weights: np.ndarray
    links: np.ndarray
    stages: dict[int, np.ndarray]  # the weights after so many signals
    clusters: int | None

    @view
    def summary(self) -> pd.DataFrame:
        """Each object's segment, its nearest neuron and its distance from it. The largest segment is 1."""
        distances, neurons = self._winners
        segments = self._segments
        if self.clusters is None and not segments.any():
            note("the network is one component, so there is one segment; set clusters to split it")
        return self.points.per_object({"Segment": segments + 1, "Neuron": neurons + 1, "Distance": distances})

    @view
    def fit(self) -> pd.DataFrame:
        """The network's size, and the mean squared distance to the nearest neuron beside that to the mean."""
        distances, neurons = self._winners
        return statistics(
            {
                "Neurons": len(self.weights),
                "Edges": len(self.links),
                "Components": len(set(self._components[neurons])),
                "Neurons without a row": len(self.weights) - len(set(neurons)),
                "Quantisation error": (distances**2).mean(),
                "Total variance": self.points.values.var(axis=0).sum(),
            }
        )

    @view
    def neurons(self) -> pd.DataFrame:
        """Each neuron's component, the rows it holds and its coded coordinates."""
        held = np.bincount(self._winners[1], minlength=len(self.weights))
        values = np.column_stack([self._components + 1, held, self.weights])
        return grid("Neuron", range(1, len(held) + 1), ["Component", "Rows", *self.points.variables], values)

    @view
    def edges(self) -> pd.DataFrame:
        """The two neurons of each edge, and its age."""
        return pd.DataFrame(self.links + np.array([1, 1, 0]), columns=["First", "Second", "Age"])

    @view
    def history(self) -> pd.DataFrame:
        """The neurons and the quantisation error every insert_every signals; a long run is thinned to 500 rows."""
        errors = [(_nearest(weights, self.points.values)[0] ** 2).mean() for weights in self.stages.values()]
        sizes = list(map(len, self.stages.values()))
        return table("Signal", list(self.stages), {"Neurons": sizes, "Quantisation error": errors})

    @view
    def map(self) -> pd.DataFrame:
        """Rows, neurons and edges on the first two principal components. A component's edges form one unbroken line."""
        values = self.points.values
        centre = values.mean(axis=0)
        axes = np.pad(Spectrum.of_rows(values - centre).vectors, ((0, 0), (0, 1)))[:, :2]
        winners, segments, components = self._winners[1], self._segments + 1, self._components + 1
        held = dict(zip(winners, segments, strict=True))
        objects = zip(self.points.objects, segments, (values - centre) @ axes, components[winners], strict=True)
        neurons = [
            [place + 1, held.get(place), *point, components[place]]
            for place, point in enumerate((self.weights - centre) @ axes)
        ]
        rows = [["row", label, segment, *point, component] for label, segment, point, component in objects]
        rows += [["neuron", *neuron] for neuron in neurons]
        rows += [["edge", *neurons[place]] for place in _walk(self.links, np.argsort(components, kind="stable"))]
        return pd.DataFrame(rows, columns=["Kind", "Label", "Segment", "x", "y", "Component"], dtype=object)

    @cached_property
    def _winners(self) -> tuple[np.ndarray, np.ndarray]:
        return _nearest(self.weights, self.points.values)

    @cached_property
    def _components(self) -> np.ndarray:
        """Each neuron's connected component, numbered by the rows that it holds."""
        from scipy.sparse.csgraph import connected_components

        joined = np.zeros((len(self.weights),) * 2)
        joined[self.links[:, 0], self.links[:, 1]] = 1
        components = connected_components(joined, directed=False)[1]
        # The rows go first, so that components of equal size are numbered as they appear among them.
        codes = by_appearance(np.append(components[self._winners[1]], components))
        of_rows, of_neurons = np.split(codes, [len(self.points)])
        return by_rising_key(of_neurons, -np.bincount(of_rows, minlength=codes.max() + 1))

    @cached_property
    def _segments(self) -> np.ndarray:
        neurons = self._winners[1]
        if self.clusters is None:
            return self._components[neurons]
        if self.clusters > len(set(neurons)):
            raise InputError(
                f"clusters: found {self.clusters:,}, but only {len(set(neurons))} neurons hold a row; "
                "ask for fewer, or raise max_neurons."
            )
        codes = Tree.of(self.weights[neurons]).cut(self.clusters)
        return by_rising_key(codes, -np.bincount(codes))


@worksheet_function("CLUSTER_NEURAL_GAS", costly=True)
def cluster_neural_gas(
    data: Variables,
    clusters: PositiveCount | None = None,
    norm: Norm = "minmax",
    max_neurons: Annotated[int, Number(least=2, most=1000, whole=True)] | None = None,
    options: Options | None = None,
    seed: Seed = 0,
) -> NeuralGas:
    """Finds segments of any shape with Fritzke's growing neural gas, without being told how many there are.

    Neurons move towards randomly drawn rows, multiply where the error is large, and stay joined where the data are
    dense. Each row goes to its nearest neuron. Answers in words are coded as by ENCODE_SURVEY; a row with a blank gets
    the segment "incomplete". Compare two seeds before trusting a segment.

    Source: Bernd Fritzke, "A growing neural gas network learns topologies".

    Args:
        data: Respondents in rows and questions in columns. A first column of text holds names only if none repeats.
        clusters: Cut Ward's tree of the rows' neurons into this many. If omitted, the components are the segments.
        norm: How numeric columns are scaled, as in NORMALIZE.
        max_neurons: If omitted, twice the square root of the number of rows n, and at most 100.
        options: insert_every (100), max_edge_age (50), winner_step (0.2), neighbour_step (0.006), split_decay (0.5),
            error_decay (0.005), signals (insert_every × max_neurons + 20n).

    Example:
        =CLUSTER_NEURAL_GAS({"Shop","Sales"; "A",1; "B",20; "C",2; "D",21; "E",22}, 2, , 3, "insert_every=20")
        Object | Segment | ...
        A | 2 | ...
        B | 1 | ...
        C | 2 | ...
        D | 1 | ...
        E | 1 | ...
    """
    points, settings = coded(data, norm), dict(options or {})
    if clusters is not None:
        points.require_room_for(clusters)
    size, given = max_neurons or min(100, round(2 * math.sqrt(len(points)))), settings.pop("signals", None)
    rules = Rules(**settings)
    signals = given or rules.insert_every * size + 20 * len(points)
    if signals > _MOST_SIGNALS:
        raise InputError(f"options: these would take {signals:,} signals; set signals to at most {_MOST_SIGNALS:,}.")
    _work.require(signals=signals, neurons=size, variables=points.values.shape[1])
    random = np.random.default_rng(seed)
    network = Network(points.values[random.choice(len(points), 2, replace=False)], size, rules)
    stages, every = {}, rules.insert_every * math.ceil(signals / rules.insert_every / _MOST_HISTORY)
    for row in random.integers(len(points), size=signals):
        network.learn(points.values[row])
        if network.signals % every == 0:
            stages[network.signals] = network.weights
    return NeuralGas(points, network.weights, network.edges, stages, clusters)


def _nearest(weights: np.ndarray, values: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Each row's distance to its nearest neuron, and that neuron."""
    from scipy.spatial import KDTree

    return KDTree(weights).query(values)


def _walk(links: np.ndarray, neurons: np.ndarray) -> list[int]:
    """Along every edge and back, a component at a time, since a chart cannot break a line at a formula's blank."""
    untrodden: list[set[int]] = [set() for _ in neurons]
    for first, second, _ in links:
        untrodden[first].add(second)
        untrodden[second].add(first)
    walk = []
    for start in neurons:
        trail = [start] if untrodden[start] else []
        while trail:
            here = trail[-1]
            walk.append(here)
            if untrodden[here]:
                trail.append(untrodden[here].pop())
                untrodden[trail[-1]].remove(here)
            else:
                trail.pop()
    return walk
