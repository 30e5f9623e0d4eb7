"""What the command says about a table, in this process."""

from click.testing import CliRunner

from service.cli.main import dlbp

TABLE = "Task,Time,Colour,current_station\na,4,red,1\nb,5,blue,1\n"


def test_a_note_on_the_import_is_printed_once():
    run = CliRunner().invoke(dlbp, ["check", "-", "--cycle-time", "10"], input=TABLE)
    assert (run.exit_code, run.output.count("were not read: 'Colour'")) == (0, 1)


def test_a_setting_that_a_table_lacks_is_called_by_its_flag():
    run = CliRunner().invoke(dlbp, ["solve", "-", "--url", "http://127.0.0.1:1"], input=TABLE)
    assert (run.exit_code, run.output.splitlines()[1].split(":")[0].strip()) == (2, "--cycle-time")
