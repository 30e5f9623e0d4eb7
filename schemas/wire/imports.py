"""The JSON form of what is read from a file, other than a request."""

from marshmallow import Schema, fields

from schemas.wire.posted_line import PostedStationSchema
from schemas.wire.strict import nullable, required


class FileColumnSchema(Schema):
    """One column of a task table."""

    key = fields.String(**required("What names it in the parameter `column`.", "Kolom D"))
    letter = fields.String(**required("As in a spreadsheet.", "D"))
    heading = fields.String(**required("Empty if it has none.", "Kolom D"))
    field = fields.String(**nullable("What it is read as; null if it is not read.", "after_all"))
    samples = fields.List(fields.String(), **required("Its first cells.", ["lid", "tray"]))


class FileColumnsSchema(Schema):
    """How a table's columns are understood."""

    sheet = fields.String(**nullable("In a workbook: the sheet that is taken for the tasks.", "Tasks"))
    columns = fields.List(fields.Nested(FileColumnSchema), **required("From left to right, 100 at most."))
    other_sheets = fields.List(fields.String(), **required("The names of the other sheets."))
    choices = fields.List(fields.String(), **required("The fields that a column can be mapped to."))


class ImportedLineSchema(Schema):
    """The line in a plan's file."""

    stations = fields.List(fields.Nested(PostedStationSchema), **required("In line order."))
