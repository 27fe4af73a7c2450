# Costs are the catalogue's, with an assumed premium for building in the far north.
format: 1
name: Off-grid arctic mine
description: A 25 MW diesel mine in Alaska weighs wind, PV, battery and hydrogen, with spinning reserve.

# A real typical year. The site is taken from it.
weather: {pvlib_sample: sand_point}
load:
  generated: {average_mw: 25, peak_mw: 30, minimum_mw: 20}

economics: {currency: USD, discount_rate: 0.08, mine_life_years: 20}
finance: {tax_rate: 0.25, depreciation_years: 10}
reserve: {load_share: 0.1, wind_share: 0.3, solar_share: 0.5}

components:
  diesel: {technology: diesel, price: 1.2} # per litre, delivered
  generators:
    technology: diesel_generator
    label: Diesel generators
    today: true # the power house is due for renewal, so the baseline buys its gensets too
    unit_size: 4.4
    whole_units: true
    spare_units: 1
    indirect_share: 0.5
  wind: {technology: wind, indirect_share: 0.5}
  pv: {technology: pv, indirect_share: 0.5}
  battery: {technology: battery, indirect_share: 0.25}
  electrolyser: {technology: electrolyser, indirect_share: 0.25}
  hydrogen_tank: {technology: hydrogen_tank, indirect_share: 0.25}
  fuel_cell: {technology: fuel_cell, indirect_share: 0.25}
