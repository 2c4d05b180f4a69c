from itertools import pairwise

import numpy as np
import pandas as pd
import pytest
from scipy.spatial import Delaunay
from scipy.spatial.distance import cdist, pdist
from sklearn.preprocessing import minmax_scale

from quantsheet.functions.clustering.gas_network import Network, Rules
from support import cells, column, corner, frame, grid, reason, rows, stats
from support.references import checked

ANGLES = np.linspace(0, 2 * np.pi, 150, endpoint=False)
CIRCLE = np.column_stack([np.cos(ANGLES), np.sin(ANGLES)])
RINGS = np.vstack([CIRCLE, 4 * CIRCLE])


def gas(view, seed=0):
    return frame("CLUSTER_NEURAL_GAS", cells(RINGS), None, "none", None, None, seed, view)


def test_two_signals_by_hand():
    network = Network(np.array([[0.0], [10.0]]), 3, Rules(insert_every=2, winner_step=0.5, neighbour_step=0.25))
    network.learn(np.array([2.0]))
    assert (network.weights.ravel().tolist(), network.edges.tolist()) == ([1, 10], [[0, 1, 0]])
    network.learn(np.array([9.0]))
    assert (network.weights.ravel().tolist(), network.edges.tolist()) == ([3, 9.5, 6.25], [[0, 2, 0], [1, 2, 0]])


def test_an_old_edge_goes_and_takes_a_lone_neuron_with_it():
    network = Network(np.array([[0.0], [10.0]]), 3, Rules(4, max_edge_age=1, winner_step=0.5, neighbour_step=0))
    for signal in (0, 0, 0, 0, 4):
        network.learn(np.array([float(signal)]))
    assert network.edges.tolist() == [[0, 2, 0], [1, 2, 1]]
    network.learn(np.array([4.0]))
    assert (network.weights.ravel().tolist(), network.edges.tolist()) == ([0, 4.25], [[0, 1, 0]])


@checked("CLUSTER_NEURAL_GAS", against="two concentric rings, whose segments are known")
@pytest.mark.parametrize("seed", range(3))
def test_it_tells_concentric_rings_apart(seed):
    assert gas("summary", seed)["Segment"].tolist() == [1] * 150 + [2] * 150


def test_its_views_describe_one_network():
    neurons, fit = gas("neurons"), gas("fit")["Value"]
    distances = cdist(RINGS, neurons[["X1", "X2"]])
    assert gas("summary")["Neuron"].tolist() == (distances.argmin(axis=1) + 1).tolist()
    assert fit.tolist() == pytest.approx(
        [35, len(gas("edges")), 2, sum(neurons["Rows"] == 0), np.mean(distances.min(axis=1) ** 2), 8.5]
    )
    assert (Delaunay(RINGS).find_simplex(neurons[["X1", "X2"]]) >= 0).all()
    assert gas("history").iloc[-1].tolist() == pytest.approx([35, fit["Quantisation error"]])
    assert gas("history").index[-1] == 100 * 35 + 20 * 300
    mapped = gas("map").loc[["row", "neuron"], ["x", "y"]]
    assert pdist(mapped) == pytest.approx(pdist(np.vstack([RINGS, neurons[["X1", "X2"]]])))
    lines = [line["Label"].tolist() for _, line in gas("map").loc["edge"].groupby("Component")]
    drawn = {tuple(sorted(step)) for line in lines for step in pairwise(line)}
    assert drawn == set(zip(gas("edges").index, gas("edges")["Second"], strict=True))
    assert not gas("neurons", seed=1).equals(neurons)


def test_advice_and_errors():
    line = column(np.linspace(0, 1, 20))
    assert "set clusters" in corner("CLUSTER_NEURAL_GAS", line, "max_neurons=2")
    assert "2 neurons hold a row" in reason("CLUSTER_NEURAL_GAS", line, 3, "max_neurons=2")
    assert "winner_step" in reason("CLUSTER_NEURAL_GAS", line, None, None, None, "speed=1")
    assert stats("CLUSTER_NEURAL_GAS", line, None, None, 9, "signals=250", 0, "fit")["Neurons"] == 4


def test_a_question_adds_at_most_one_to_a_squared_distance():
    survey = grid("buys, score, same / shop, 1, x / post, 1, x / _, 9, x / shop, 5, x")
    coded = frame("ENCODE_SURVEY", survey)
    assert list(coded.columns) == ["buys: shop", "buys: post", "score"]
    assert pdist(coded.dropna(), "sqeuclidean") == pytest.approx([1, 1, 2])
    assert rows("ENCODE_SURVEY", survey)[3] == [3, "", "", ""]


def test_text_needs_a_header_and_few_answers():
    assert "header" in reason("ENCODE_SURVEY", grid("1, shop / 7, post / 3, shop"))
    assert "31 different" in reason(
        "ENCODE_SURVEY", [["score", "brand"], *([n % 3, f"word{n % 31}"] for n in range(40))]
    )


@checked("ENCODE_SURVEY", against="scikit-learn and pandas")
def test_encoding_against_dummies_and_min_max_scaling():
    random = np.random.default_rng(0)
    survey = pd.DataFrame({"score": random.integers(2, 9, 40), "buys": random.choice(["post", "shop", "web"], 40)})
    expected = (pd.get_dummies(survey[["buys"]], prefix_sep=": ") / 2**0.5).assign(score=minmax_scale(survey.score))
    np.testing.assert_allclose(frame("ENCODE_SURVEY", cells(survey))[expected.columns], expected)
