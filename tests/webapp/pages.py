"""Every page of a device's app."""

SECTIONS = [f"sections/{each}" for each in ("site", "plan", "walls", "outside", "inside", "roof", "method")]
SURVEY_PAGES = [*SECTIONS, "result", "findings", "house", "history", "photos", "report/"]


def every_page(tab):
    for path in SURVEY_PAGES:
        yield tab.go(path)
    for url in ("/", "/settings", "/houses/new", f"/houses/new?like={tab.survey_id}"):
        yield tab.open(url)
