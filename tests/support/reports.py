"""Making the files of a result, and reading them again."""

import csv
import io
import json
from xml.etree import ElementTree

import openpyxl

from service.reports.outputs import render
from tests.support.documents import solved

SVG = "{http://www.w3.org/2000/svg}"


def output(name, document, result=None, number=None):
    return render(name, json.dumps(document).encode(), json.dumps(result or solved(document)).encode(), number)


def rows_of(content):
    return list(csv.DictReader(io.StringIO(content.decode("utf-8-sig"))))


def workbook(content):
    return openpyxl.load_workbook(io.BytesIO(content))


def texts(content, tag="text"):
    return [each.text for each in ElementTree.fromstring(content).iter(SVG + tag)]
