"""The Start page's map, and where the page stands after work is opened."""

from playwright.sync_api import expect


def test_the_map_asks_no_other_server_and_opening_leads_to_the_next_step(app):
    requests = []
    app.page.on("request", lambda request: requests.append(request.url))
    app.visit()
    app.enter("Latitude (°)", "-30,75")
    app.enter("Longitude (°)", "121,47")
    site_map = app.main.locator(".st-key-site_map")
    expect(site_map).to_contain_text("Australia")
    assert site_map.get_by_role("img").evaluate("async img => (await img.decode(), img.naturalWidth)") > 0

    for example, name in (("village", "La Mora village"), ("hospital-grid", "Hospital, on the grid")):
        app.main.locator(f".st-key-example_{example} button").click()
        expect(app.main.get_by_role("heading", name=name)).to_be_in_viewport()
        expect(app.main.get_by_role("button", name="Next: Site and resources")).to_be_in_viewport()
        app.settle()
    assert [url for url in requests if not url.startswith((app.url, "data:", "blob:"))] == []
