from playwright.sync_api import expect


def test_a_site_of_several_carriers_from_its_days_to_its_balances(app):
    app.open_example("village")
    app.go("Site and resources")
    app.tab("Typical days")
    app.click("Add a day")
    expect(app.main.get_by_role("button", name="Remove")).to_have_count(2)
    app.go("Solve")
    app.enter("Designs on the Pareto front", 1)
    app.main.get_by_role("button", name="Solve").first.click()
    expect(app.main.get_by_text("Explore the result")).to_be_visible()
    app.go("Pareto explorer")
    expect(app.main.get_by_text("LCOE, all energy").first).to_be_visible()
    app.pick(app.main.get_by_role("combobox", name="Balance of"), "Hot water")
    expect(app.main.locator(".legendtext", has_text="Solar collector").first).to_be_visible()
    app.tab("Costs and sizes")
    expect(app.main.locator(".sankey").get_by_text("Cooking").first).to_be_visible()
