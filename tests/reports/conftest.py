"""A small company whose names are full of formulas, markup and terminal codes, and a browser."""

import shutil

import pytest
from playwright.sync_api import sync_playwright

from planning.reports import page as report
from planning.warehouse import Warehouse
from tests.conftest import absent
from tests.reports.published import WARNING, eventful_company, publish, scores


@pytest.fixture(scope="session")
def warehouse(tmp_path_factory):
    warehouse = Warehouse(f"sqlite:///{tmp_path_factory.mktemp('reports') / 'warehouse.db'}")
    publish(warehouse, eventful_company(), warnings=[WARNING], scorecard=scores())
    return warehouse


@pytest.fixture(scope="module")
def browser():
    program = shutil.which("chromium") or shutil.which("google-chrome")
    if program is None:
        absent("neither chromium nor google-chrome is on the PATH")
    quiet = ["--disable-background-networking", "--host-resolver-rules=MAP * ~NOTFOUND"]
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=program, args=quiet)


@pytest.fixture
def open_report(browser, tmp_path):
    """Opens a warehouse's page offline, and fails on any script error or further request."""
    page, faults = browser.new_page(offline=True), []
    page.on("pageerror", faults.append)
    page.on("request", lambda request: request.is_navigation_request() or faults.append(request))

    def opened(warehouse):
        report.write_report(warehouse, tmp_path / "report.html")
        page.goto((tmp_path / "report.html").as_uri())
        return page

    yield opened
    page.close()
    assert faults == []
