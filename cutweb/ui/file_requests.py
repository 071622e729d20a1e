"""The requests that bring a table or a material in."""

from cutweb.models import MODELS
from cutweb.ui import fragments
from cutweb.ui.basis import found_grades
from cutweb.ui.requests import Reply, Requests


class FileRequests(Requests):
    def do_read_table(self, data: bytes, page: str, pasted: bool) -> Reply:
        from cutweb.tables.reader import read_table

        table = MODELS[page].table
        assert table is not None
        reading = read_table(data, table.columns, bool(table.unit_key), pasted)
        fields = {table.key: table.write(reading.rows)}
        if table.unit_key:
            fields[table.unit_key] = reading.force_unit or "unstated"
        return {"fields": fields, "notes": fragments.notes(reading.notes, self._text)}

    def do_check_row(self, cells: dict[str, str]) -> Reply:
        table = self._model.table
        assert table is not None
        table.parse([[cells.get(column.key, "") for column in table.columns]])
        return {}

    def do_read_material(self, data: bytes) -> Reply:
        from cutweb.models.saved_material import read_file

        return {"material": read_file(data).dumps()}

    def do_find_grade(self, typed: str) -> Reply:
        return found_grades(typed, self._text)
