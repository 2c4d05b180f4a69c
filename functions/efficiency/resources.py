"""From DEA targets for ratios back to the resources below the line."""

from typing import Annotated, Any, Literal

import numpy as np
import pandas as pd

from quantsheet.functions.core import InputError, counted, worksheet_function
from quantsheet.functions.core.arguments import Table
from quantsheet.functions.core.checks import refuse
from quantsheet.functions.core.kinds import ListOf, Name
from quantsheet.functions.core.labels import find_column, has_labels, label_key, label_text, require_unique
from quantsheet.functions.core.results import ratio, table, with_total
from quantsheet.functions.efficiency.programme import ReturnsToScale
from quantsheet.functions.efficiency.units import Units, envelopment_work

Denominators = Annotated[list[Any], ListOf(Name(), blanks=True)]


@worksheet_function("DEA_RESOURCES", paired=("inputs", "outputs"), same_rows=True, costly=True)
def dea_resources(
    inputs: Table,
    outputs: Table,
    resources: Table,
    denominators: Denominators,
    returns_to_scale: ReturnsToScale = "crs",
    method: Literal["largest", "first"] = "largest",
) -> pd.DataFrame:
    """The resources that would make each unit efficient, where the inputs are loads such as patients per bed.

    Input-oriented DEA sets a target for each load. With the numerator held fixed, meeting it takes the current
    amount of the resource times load/target.

    Source: Justyna Kujawska, "Ocena dostępności do lecznictwa onkologicznego w polskich województwach".

    Args:
        inputs: Ratios in which lower is better: a row per unit, a column per ratio.
        resources: Current amounts, a column per resource. Units absent from it still shape the frontier.
        denominators: For each input, the heading of the resource in its denominator; blank or none if there is none.
        method: Where ratios share a resource, largest meets the targets of all; first meets only that of the first.

    Example:
        =DEA_RESOURCES({"Region","Load"; "A",40; "B",50}, {"Result"; 8; 5}, {"Region","Beds"; "A",90; "B",60}, "Beds")
        Unit (only 2 units, 6 advised for 2 variables) | Score | Beds current | Beds required | Beds shortfall
        A | 1 | 90 | 90 | 0
        B | 0.5 | 60 | 120 | 60
        Total | | 150 | 210 | 60
    """
    units = Units.checked(inputs, outputs)
    units.note_if_few()
    envelopment_work.require(units=len(inputs), variables=len(units.variables))
    ratios_of = _ratios_by_resource(denominators, inputs.shape[1], resources.columns)
    named = resources.iloc[:, list(ratios_of)]
    refuse(named, ~(named.to_numpy() >= 0), "resources", "an amount that is not negative")
    places = _places(resources, inputs)
    found = units.envelop(returns_to_scale, "input")
    loads = inputs.to_numpy()[places]
    growth = np.where(loads == 0, 1.0, ratio(loads, found.targets[places, : inputs.shape[1]]))
    amounts = {}
    for (resource, current), ratios in zip(named.items(), ratios_of.values(), strict=True):
        required = current * growth[:, ratios if method == "largest" else ratios[:1]].max(axis=1)
        for word, values in (("current", current), ("required", required), ("shortfall", required - current)):
            amounts[f"{label_text(resource)} {word}"] = values
    labels = units.labels[places] if has_labels(inputs) else resources.index
    return with_total(table("Unit", labels, {"Score": found.scores[places], **amounts}), list(amounts))


def _ratios_by_resource(denominators: list[Any], input_count: int, resources: pd.Index) -> dict[int, list[int]]:
    if len(denominators) < input_count or any(name is not None for name in denominators[input_count:]):
        raise InputError(
            f"denominators: found {counted(len(denominators), 'name')} for {counted(input_count, 'input')}; "
            "give one each, with none where an input has no resource."
        )
    ratios: dict[int, list[int]] = {}
    for place, name in enumerate(denominators):
        if name is not None and label_key(name) != "none":
            ratios.setdefault(find_column(resources, name, "denominators"), []).append(place)
    if not ratios:
        raise InputError("denominators: no resource is named; at least one is needed.")
    return ratios


def _places(resources: pd.DataFrame, inputs: pd.DataFrame) -> np.ndarray:
    """Where each row of the resources stands among the units."""
    if not (has_labels(resources) and has_labels(inputs)):
        if len(resources) != len(inputs):
            raise InputError(
                f"resources has {counted(len(resources), 'row')} and inputs has {len(inputs):,}; "
                "select equally many, or include the labels of both."
            )
        return np.arange(len(inputs))
    require_unique(resources.index, "resources", "unit")
    places = {label_key(label): place for place, label in enumerate(inputs.index)}
    for label in resources.index:
        if label_key(label) not in places:
            raise InputError(f"resources: {label_text(label)} is not among the units of inputs.")
    return np.array([places[label_key(label)] for label in resources.index])
