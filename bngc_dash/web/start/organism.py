"""Show in the preview which organism the proteins are from, and take an annotation file."""

from typing import Any

from dash import Dash, Input, Output, html, no_update

from bngc_dash.gene_sets.identity import identify
from bngc_dash.gene_sets.mapping_words import mapping_warning, organism_sentence
from bngc_dash.preparing.annotating import annotated
from bngc_dash.preparing.choices import Preparation, Reading
from bngc_dash.reference.organisms import ORGANISMS
from bngc_dash.storage.drafts import find_draft
from bngc_dash.storage.uploads import find_upload
from bngc_dash.support.errors import InputError
from bngc_dash.web.components import controls, widgets
from bngc_dash.web.components.ids import Id
from bngc_dash.web.loading.address import Address
from bngc_dash.web.loading.recognising import Role

OPTION = Preparation.declared()["organism"]


def field() -> html.Div:
    control = controls.control(OPTION, None, placeholder="Decide from the names")
    return html.Div([widgets.field(OPTION.label, control), html.Div(id=Id.ORGANISM_REPORT)])


def register(app: Dash) -> None:
    # Apart from the rest of the preview, which should not wait for the genes.
    @app.callback(
        Output(Id.ORGANISM_REPORT, "children"),
        Output(OPTION.flag, "placeholder"),
        Input(OPTION.flag, "value"),
        Input(Id.UPLOAD, "data"),
        Input(Id.DRAFT_FILES, "data"),
    )
    def report(chosen: str | None, address: Address, _: Any) -> Any:
        reading = Reading.picked(address)
        if "upload" not in address or not find_upload(address["upload"]).is_quick(reading):
            return no_update
        file_id = find_draft(address["upload"]).files.get("annotation")
        remove = widgets.button("Remove", "quiet", "Remove the annotation", detach="annotation")
        try:
            matrix = find_upload(address["upload"]).matrix(reading)
            matrix = annotated(matrix, find_upload(file_id).file) if file_id else matrix
        except InputError:  # the preview's body says why
            return (remove if file_id else None), no_update
        said = matrix.genes, matrix.descriptions, matrix.accessions
        found = identify(list(matrix.values), *said, ORGANISMS.get(chosen or ""), matrix.gene_notes)
        warning = mapping_warning(found, matched=True)
        told: list[Any] = [widgets.note(warning or organism_sentence(found))]
        if file_id:
            told.append(widgets.note([f"With {matrix.gene_notes.file_name}. ", remove]))
        elif warning:
            told.append(widgets.button("Add an annotation file", upload=Role.ANNOTATION))
        name = found.organism_name if found.mapped.any() or found.stated_name else "not known"
        return told, no_update if chosen else f"From the names: {name}"
