# No real mine: the plant is the catalogue's, and every flow and price below is assumed.
format: 1
name: Underground mine
description: >-
  A cold mine on a clean grid with an expensive evening peak weighs reservoirs, air heating and a battery fleet.
  It runs on synthetic data.

weather: {pvlib_sample: sand_point} # a real typical year, for the air's temperature
load: # the mill, hoist and camp. Pumps, fans and chargers come on top
  generated: {average_mw: 6, peak_mw: 7, minimum_mw: 5}

# Packs are swapped and the price changes every four hours, so a step of that length keeps the solve quick.
time: {step_minutes: 240, typical_days: 6}
economics: {currency: USD, discount_rate: 0.08}

components:
  grid:
    technology: grid
    price: 70
    rates: [{from_hour: 16, to_hour: 20, price: 220}]
    contract_charge: 4
    emission_factor: 40
  diesel: {technology: diesel, price: 1.0}

  # Water is lifted in two stages. The size of an inflow is its peak, in m³/h.
  deep_inflow:
    technology: deep_inflow
    size: 110
    availability: {values: [1], stand_in: true}
  deep_reservoir: {technology: deep_reservoir, seasonal: false}
  deep_pump: {technology: deep_pump}
  inflow:
    technology: inflow
    size: 100
    availability: {values: [0.6, 0.6, 0.6, 1, 1, 0.8, 0.6, 0.6, 0.6, 0.6, 0.6, 0.6], stand_in: true} # the thaw
  reservoir: {technology: reservoir, seasonal: false}
  pump: {technology: pump}

  # Air, for the workings and for whichever fleet runs, is warmed in winter and cooled in summer.
  fresh_air:
    technology: fresh_air
    profile: {values: [0.4], stand_in: true} # million m³/h
  fan: {technology: fan}
  heating: {technology: heating, profile: {values: [0.05], stand_in: true}} # MW for each kelvin below 20 °C
  diesel_boiler: {technology: diesel_boiler}
  electric_boiler: {technology: electric_boiler}
  chiller: {technology: mechanical_chiller}
  cooling_tower: {technology: cooling_tower}

  # The mine owns its diesel fleet, so a battery fleet must pay its way from fuel and air.
  haulage:
    technology: haulage
    profile: # MW of work, from midnight
      values: [0.4, 0.4, 0.4, 0.4, 0.2, 0.2, 0.2, 0.2, 1.2, 1.2, 1.2, 1.2, 1.2, 1.2, 1.2, 1.2, 0.6, 0.6, 0.6, 0.6, 0.9, 0.9, 0.9, 0.9]
      stand_in: true
  diesel_fleet: {technology: diesel_fleet, existing_size: 1.2, size: 1.2}
  battery_fleet: {technology: battery_fleet, indirect_share: 0.3}
  charger_a: {technology: charger_a}
  packs_a: {technology: packs_a}
  swap_a: {technology: swap_a}
  charger_b: {technology: charger_b}
  packs_b: {technology: packs_b}
  swap_b: {technology: swap_b}
