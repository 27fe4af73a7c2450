# After Cárdenas (2023), with that thesis's costs, efficiencies, land limits and demand curve. It prints no weather,
# coordinates, discount rate, lives or cost of opening: all of those here are assumed, and THE WEATHER IS SYNTHETIC.
# Its 45 four-month periods are five of three years here, and real turbines take the place of its cubic law.
format: 1
name: Green hydrogen in Biobío
description: Five off-grid sites in Chile, on synthetic weather, share a growing demand for hydrogen (Cárdenas 2023).

site: {latitude: -37.4, longitude: -73.3, elevation_m: 100, utc_offset_h: -4}
time: {step_minutes: 180, typical_days: 16, extreme_days: false}
economics: {currency: USD, discount_rate: 0.07}

pathway:
  periods: [{year: 2025}, {year: 2028}, {year: 2031}, {year: 2034}, {year: 2037}]
  last_year: 2039
  ending: perpetuity
  resilience_index: resilience_published
  reference_price_per_kg: 2.3 # the thesis's equilibrium price
  trajectories:
    # 0.1 % of a world market that grows from 1.5 by 166 million t a year, in t/h.
    - key: components.offtake.profile
      logistic: {base: 0.171233, rise: 18.949772, rate: 0.1, midpoint_year: 2029.5}

sites:
  - name: aguapie
    label: Aguapie
    latitude: -37.35
    longitude: -73.6
    elevation_m: 100
    land_ha: 50000
    opening_cost: 3000000
    weather: {modelled: {plane_kwh_m2_day: 4.5, mean_temperature_c: 13, mean_wind_m_s: 9.0, seed: 1}}
  - name: rumena
    label: Rumena
    latitude: -37.18
    longitude: -73.61
    elevation_m: 100
    land_ha: 2000
    opening_cost: 3000000
    weather: {modelled: {plane_kwh_m2_day: 4.5, mean_temperature_c: 13, mean_wind_m_s: 9.5, seed: 2}}
  - name: lavapie
    label: Lavapie
    latitude: -37.15
    longitude: -73.58
    elevation_m: 50
    land_ha: 850
    opening_cost: 3000000
    weather: {modelled: {plane_kwh_m2_day: 4.5, mean_temperature_c: 13, mean_wind_m_s: 10.0, seed: 3}}
  - name: colhue
    label: Colhue
    latitude: -37.75
    longitude: -73.45
    elevation_m: 150
    land_ha: 41200
    opening_cost: 3000000
    weather: {modelled: {plane_kwh_m2_day: 4.6, mean_temperature_c: 13, mean_wind_m_s: 8.0, seed: 4}}
  - name: negrete
    label: Negrete
    latitude: -37.59
    longitude: -72.53
    elevation_m: 80
    land_ha: 20000
    opening_cost: 3000000
    weather: {modelled: {plane_kwh_m2_day: 5.0, mean_temperature_c: 13, mean_wind_m_s: 8.5, seed: 5}}

carriers:
  power_aguapie: {label: Electricity at Aguapie, electric: true}
  hydrogen_aguapie: {label: Raw hydrogen at Aguapie, unit: t, heating_value: 33.3}
  power_rumena: {label: Electricity at Rumena, electric: true}
  hydrogen_rumena: {label: Raw hydrogen at Rumena, unit: t, heating_value: 33.3}
  power_lavapie: {label: Electricity at Lavapie, electric: true}
  hydrogen_lavapie: {label: Raw hydrogen at Lavapie, unit: t, heating_value: 33.3}
  power_colhue: {label: Electricity at Colhue, electric: true}
  hydrogen_colhue: {label: Raw hydrogen at Colhue, unit: t, heating_value: 33.3}
  power_negrete: {label: Electricity at Negrete, electric: true}
  hydrogen_negrete: {label: Raw hydrogen at Negrete, unit: t, heating_value: 33.3}

components:
  offtake: # a yearly amount, delivered whenever it is made
    kind: demand
    label: Hydrogen sales
    carrier: hydrogen
    profile: 7.549 # t/h: 66,100 t a year
    shift_down: 1
    shift_up: 4
    shift_within: year
    unserved_price: 6000 # per t, assumed: what a buyer would charge for a shortfall
  tank: # the sites deliver into one pool, so their tanks are one
    kind: store
    technology: hydrogen_tank
    label: Hydrogen tank
    carrier: hydrogen
    capex: 1000
    upkeep_share: 0.0072
    life_years: 25
    max_size: 2500
    max_level: 0.95
    discharge_efficiency: 0.95

  pv_aguapie:
    <<: &pv {kind: source, technology: pv, solar: {}, capex: 970, upkeep_share: 0.0165, life_years: 25,
      land_ha: 0.5, outage_share: 0.04}
    label: Solar PV at Aguapie
    site: aguapie
    carrier: power_aguapie
  wind_aguapie:
    <<: &wind {kind: source, technology: wind, wind: {}, capex: 1350, upkeep_share: 0.018, life_years: 25,
      land_ha: 34, outage_share: 0.04}
    label: Wind at Aguapie
    site: aguapie
    carrier: power_aguapie
  battery_aguapie:
    <<: &battery {kind: store, technology: battery, capex: 350, upkeep_share: 0.075, life_years: 15, max_size: 1000,
      charge_efficiency: 0.95, discharge_efficiency: 0.95, self_discharge: 0.0002, seasonal: false}
    label: Battery at Aguapie
    site: aguapie
    carrier: power_aguapie
  electrolyser_aguapie:
    <<: &electrolyser {kind: converter, technology: alkaline_electrolyser, sized_by: input, input_per_output: 53.7,
      capex: 1083, upkeep_share: 0.018, life_years: 25, outage_share: 0.1}
    label: Electrolyser at Aguapie
    site: aguapie
    input: power_aguapie
    output: hydrogen_aguapie
  compressor_aguapie:
    <<: &compressor {kind: converter, technology: hydrogen_compressor, input_per_output: 1, capex: 250,
      upkeep_share: 0.0072, life_years: 25}
    label: Compressor at Aguapie
    site: aguapie
    input: hydrogen_aguapie
    output: hydrogen
    other_flows: {power_aguapie: -4}

  pv_rumena:
    <<: *pv
    label: Solar PV at Rumena
    site: rumena
    carrier: power_rumena
  wind_rumena:
    <<: *wind
    label: Wind at Rumena
    site: rumena
    carrier: power_rumena
  battery_rumena:
    <<: *battery
    label: Battery at Rumena
    site: rumena
    carrier: power_rumena
  electrolyser_rumena:
    <<: *electrolyser
    label: Electrolyser at Rumena
    site: rumena
    input: power_rumena
    output: hydrogen_rumena
  compressor_rumena:
    <<: *compressor
    label: Compressor at Rumena
    site: rumena
    input: hydrogen_rumena
    output: hydrogen
    other_flows: {power_rumena: -4}

  pv_lavapie:
    <<: *pv
    label: Solar PV at Lavapie
    site: lavapie
    carrier: power_lavapie
  wind_lavapie:
    <<: *wind
    label: Wind at Lavapie
    site: lavapie
    carrier: power_lavapie
  battery_lavapie:
    <<: *battery
    label: Battery at Lavapie
    site: lavapie
    carrier: power_lavapie
  electrolyser_lavapie:
    <<: *electrolyser
    label: Electrolyser at Lavapie
    site: lavapie
    input: power_lavapie
    output: hydrogen_lavapie
  compressor_lavapie:
    <<: *compressor
    label: Compressor at Lavapie
    site: lavapie
    input: hydrogen_lavapie
    output: hydrogen
    other_flows: {power_lavapie: -4}

  pv_colhue:
    <<: *pv
    label: Solar PV at Colhue
    site: colhue
    carrier: power_colhue
  wind_colhue:
    <<: *wind
    label: Wind at Colhue
    site: colhue
    carrier: power_colhue
  battery_colhue:
    <<: *battery
    label: Battery at Colhue
    site: colhue
    carrier: power_colhue
  electrolyser_colhue:
    <<: *electrolyser
    label: Electrolyser at Colhue
    site: colhue
    input: power_colhue
    output: hydrogen_colhue
  compressor_colhue:
    <<: *compressor
    label: Compressor at Colhue
    site: colhue
    input: hydrogen_colhue
    output: hydrogen
    other_flows: {power_colhue: -4}

  pv_negrete:
    <<: *pv
    label: Solar PV at Negrete
    site: negrete
    carrier: power_negrete
  wind_negrete:
    <<: *wind
    label: Wind at Negrete
    site: negrete
    carrier: power_negrete
  battery_negrete:
    <<: *battery
    label: Battery at Negrete
    site: negrete
    carrier: power_negrete
  electrolyser_negrete:
    <<: *electrolyser
    label: Electrolyser at Negrete
    site: negrete
    input: power_negrete
    output: hydrogen_negrete
  compressor_negrete:
    <<: *compressor
    label: Compressor at Negrete
    site: negrete
    input: hydrogen_negrete
    output: hydrogen
    other_flows: {power_negrete: -4}
