"""The manual's pages on the templates, from the studies' own declarations."""

from itertools import groupby

from quantsheet.addin.reference import escaped, markdown_table
from quantsheet.templates.kit import Study
from quantsheet.templates.studies import all_studies


def templates_page() -> str:
    parts = [
        "# Templates\n",
        "`quantsheet new SLUG` writes one, and `quantsheet templates SLUG` lists its inputs and options. "
        "Each heading links to the workbook as built on its example. "
        "Where our copy of a paper shows no author, it is cited by title.\n",
    ]
    for field, studies in groupby(sorted(all_studies(), key=lambda study: study.field), lambda study: study.field):
        parts += [f"## {field.capitalize()}\n", *map(_entry, studies)]
    return "\n".join(parts)


def errata_page() -> str:
    rows = [[study.slug, erratum] for study in all_studies() for erratum in study.errata]
    introduction = (
        "Where a paper is wrong, the functions compute the right value. A template's Paper sheet sets the printed "
        "figures beside the recomputed ones, and [the list of templates](templates.md) cites the papers.\n"
    )
    return "\n".join(["# Errata in the papers\n", introduction, markdown_table([["Template", "Erratum"], *rows])])


def _entry(study: Study) -> str:
    return (
        f"### [{study.slug}](../templates/workbooks/{study.slug}.xlsm): {escaped(study.title)}\n\n"
        f"{escaped(study.question)}\n\n"
        f"- {'Paper' if study.paper else 'Source'}: {escaped(study.citation)}\n"
        f"- Data: {escaped(study.data)}\n"
        f"- Inputs: {', '.join(f'`{name}`' for name in study.inputs) or 'option cells only'}\n"
    )
