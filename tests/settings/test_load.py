import pytest

from planning import SettingsError
from planning.cli.manual import settings_template
from planning.settings import Settings
from planning.settings.load import load_settings, parse_settings


@pytest.fixture
def config(tmp_path):
    path = tmp_path / "planning.toml"
    path.write_text('source = "exports"\ntimezone = "Europe/Paris"\n[tanks]\nlead_time_days = 2\n')
    return path


def test_flags_beat_variables_which_beat_the_file(config, monkeypatch):
    monkeypatch.setenv("PLANNING_SOURCE", "from-variable")
    monkeypatch.setenv("PLANNING_TANKS__SERVICE_LEVEL", "0.99")
    assert load_settings(config).source == "from-variable"
    settings = load_settings(config, source="from-flag", warehouse=None)
    assert (settings.source, settings.timezone) == ("from-flag", "Europe/Paris")
    assert (settings.tanks.service_level, settings.tanks.lead_time_days) == (0.99, 2)


def test_paths_in_the_file_start_from_its_folder(config):
    settings = load_settings(config)
    assert settings.source == str(config.parent / "exports")
    assert settings.warehouse == f"sqlite:///{config.parent / 'planning.db'}"


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_the_file_as_windows_saves_it(config, encoding):
    config.write_bytes('# Réglages\r\nsource = "données"\r\n'.encode(encoding))
    assert load_settings(config).source.endswith("données")


@pytest.mark.parametrize(
    ("values", "message"),
    [
        ({"purchasing": {"servce_level": 0.9}}, "did you mean 'purchasing.service_level'"),
        ({"purchsing": {}}, "did you mean 'purchasing'"),
        ({"review_days": 7}, "did you mean 'purchasing.review_days'"),
        ({"purchasing": {"service_level": 95}}, "service_level = 95: .*less than 1"),
        ({"purchasing": {"period": "weekly"}}, "'day', 'week' or 'month'"),
        ({"timezone": "America/Montral"}, "did you mean 'America/Montreal'"),
    ],
)
def test_a_wrong_setting_says_how_to_mend_it(values, message):
    with pytest.raises(SettingsError, match=message):
        parse_settings(values)


def test_a_misspelt_variable_is_refused_and_a_strangers_ignored(config, monkeypatch):
    monkeypatch.setenv("PLANNING_PORT_8080_TCP_ADDR", "x")
    assert load_settings(config).timezone == "Europe/Paris"
    monkeypatch.setenv("PLANNING_TANKS_METHOD", "auto")
    with pytest.raises(SettingsError, match="did you mean PLANNING_TANKS__METHOD"):
        load_settings(config)


@pytest.mark.parametrize("line", [r'source = "C:\data"', r'source = "C:\new"', "source = exports"])
def test_a_file_that_toml_would_refuse_or_misread_gets_advice(config, line):
    config.write_text(line)
    with pytest.raises(SettingsError, match="single"):
        load_settings(config)


def test_passwords_are_never_shown():
    settings = parse_settings({"source": "mysql://erp:s3cret@db/x", "warehouse": "x://?pwd=s3cret"})
    assert "s3cret" not in settings.as_json() + repr(settings)
    with pytest.raises(SettingsError) as refusal:
        parse_settings({"sorce": "mysql://erp:s3cret@db/x"})
    assert "s3cret" not in str(refusal.value)


def test_the_template_shows_the_true_defaults(config):
    lines = settings_template({}).splitlines()
    names = [line[2:].split(" = ")[0] for line in lines]
    live = [
        line[2:] if name.isidentifier() and " = " in line and "(none)" not in line else line
        for line, name in zip(lines, names, strict=True)
    ]
    config.write_text("\n".join(live))
    assert "review_days = 7" in live
    places = {"warehouse", "snapshots", "reports"}
    assert load_settings(config).model_dump(exclude=places) == Settings().model_dump(exclude=places)


def test_a_table_in_a_variable_replaces_the_files_and_a_key_joins_it(config, monkeypatch):
    config.write_text('[input.columns.demand]\nitem_id = "SKU"\n')
    monkeypatch.setenv("PLANNING_INPUT__COLUMNS__DEMAND__QUANTITY", "Qty")
    assert load_settings(config).input.columns == {"demand": {"item_id": "SKU", "quantity": "Qty"}}
    monkeypatch.setenv("PLANNING_INPUT__COLUMNS", "{}")
    assert load_settings(config).input.columns == {"demand": {"quantity": "Qty"}}


@pytest.mark.parametrize(
    ("variable", "value", "message"),
    [
        ("TANSK__METHOD", "auto", "did you mean 'tanks'"),
        ("TANKS__METOD", "auto", "did you mean 'tanks.method'"),
        ("SHARDS__MANY", "2", "Setting shards"),
        ("INPUT__COLUMNS", "{item_id", "PLANNING_INPUT__COLUMNS is not valid JSON"),
        ("FORECASTING__CANDIDATES", "ses", "Setting forecasting.candidates = 'ses'"),
    ],
)
def test_a_wrong_variable_is_named(config, monkeypatch, variable, value, message):
    monkeypatch.setenv(f"PLANNING_{variable}", value)
    with pytest.raises(SettingsError, match=message):
        load_settings(config)


@pytest.mark.parametrize("name", ["2024", "null"])
def test_text_in_a_variable_stays_text(config, monkeypatch, name):
    monkeypatch.setenv("PLANNING_SOURCE", name)
    monkeypatch.setenv("PLANNING_INPUT__COLUMNS__DEMAND__QUANTITY", name)
    settings = load_settings(config)
    assert settings.source == settings.input.columns["demand"]["quantity"] == name
