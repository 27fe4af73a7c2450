# Technologies and carriers. Prices are in USD. A default that no entry under `sources` lists is an assumption.
# In `keys`, a nested default is written with a dot: power.capex.
#
# `price_year` is the year of the dollars written here; it is left out where the source states none.
# Dated prices are brought to 2025 by the US inflation series in NREL's ReEDS model: × 1.056 from 2023 and
# × 1.243 from 2020. Euros of 2020 are first changed at that year's mean rate, 1.142, so × 1.419 in all.
# No cost includes a premium for a remote site.

# Heating values are lower ones, and are assumed typical values. A m3 of gas is at 0 °C and 101.325 kPa.
carriers:
  electricity: {label: Electricity, unit: MWh, electric: true}
  dc: {label: DC electricity, unit: MWh, electric: true}
  hydrogen: {label: Hydrogen, unit: t, heating_value: 33.3, higher_heating_ratio: 1.18}
  raw_hydrogen: {label: Raw hydrogen, unit: t, heating_value: 33.3}
  biogas: {label: Biogas, unit: m3, heating_value: 0.006, higher_heating_ratio: 1.11}
  diesel: {label: Diesel, unit: L, heating_value: 0.00995, higher_heating_ratio: 1.06}
  natural_gas: {label: Natural gas, unit: m3, heating_value: 0.0101, higher_heating_ratio: 1.11}

technologies:
  pv:
    label: Solar PV
    description: A fixed array at the best tilt, sized in MW of modules. Assumed to cost a tenth less than trackers.
    family: solar
    defaults:
      kind: source
      solar: {}
      capex: 890
      upkeep: 17
      life_years: 30
      degradation: 0.005
      land_ha: 1.15
      outage_share: 0.04
      embodied_kg: 876
    sources:
      - &outage_rate
        keys: [outage_share]
        source: Cárdenas (2023), availabilities of 96 % for PV and wind and 90 % for alkaline electrolysers.
      - &reeds_life
        keys: [life_years]
        source: NREL ReEDS model, table of plant lifetimes.
      - &pv_degradation
        keys: [degradation]
        source: NREL System Advisor Model (PySAM 7.1), default for a utility PVWatts plant.
      - keys: [land_ha]
        source: >-
          Bolinger and Bolinger (2022), as reported by pv magazine: 0.87 MW a hectare for fixed US plants.
          It is the area of the arrays, not of the whole site.
      - keys: [embodied_kg]
        source: >-
          IEA PVPS Task 12, life-cycle assessment of PERC modules: 25.7 g a kWh for a fixed plant that gives 1,364
          kWh per kW a year for 25 years, multiplied out.
  pv_tracking:
    label: Tracking PV
    description: A single-axis tracking array, sized in MW of modules.
    family: solar
    defaults:
      kind: source
      solar: {mounting: single_axis}
      capex: 990
      upkeep: 19
      life_years: 30
      degradation: 0.005
      land_ha: 1.7
      outage_share: 0.04
      embodied_kg: 896
    sources:
      - *outage_rate
      - keys: [capex, upkeep]
        source: >-
          NREL Annual Technology Baseline 2025 (moderate, built 2025), as given in ReEDS: 1,254 and 24.0 USD of
          2023 per kW AC. Divided by its DC/AC ratio of 1.34, and inflated. US prices.
        price_year: 2025
      - *reeds_life
      - *pv_degradation
      - keys: [land_ha]
        source: >-
          Bolinger and Bolinger (2022), as reported by pv magazine: 0.59 MW a hectare for tracking US plants.
          It is the area of the arrays, not of the whole site.
      - keys: [embodied_kg]
        source: >-
          IEA PVPS Task 12, life-cycle assessment of PERC modules: 17.1 g a kWh for a tracking plant that gives
          2,096 kWh per kW a year for 25 years, multiplied out.
  wind:
    label: Wind
    description: Wind turbines in whole units. The weather must include wind speed.
    family: wind
    defaults:
      kind: source
      wind: {}
      whole_units: true
      capex: 1860
      upkeep: 43
      life_years: 30
      land_ha: 0.3
      outage_share: 0.04
      embodied_kg: 623
    sources:
      - *outage_rate
      - keys: [capex, upkeep]
        source: >-
          NREL Annual Technology Baseline 2025 (moderate, built 2025), as given in ReEDS: 1,759 and 40.7 USD of
          2023 per kW, inflated. US prices for a large farm; a few turbines cost more per kW.
        price_year: 2025
      - *reeds_life
      - keys: [land_ha]
        source: >-
          Denholm and others (2009), NREL/TP-6A2-45834: roads and pads take 0.3 ha a MW for good.
          The whole farm spreads over about 34 ha a MW.
      - keys: [embodied_kg]
        source: >-
          EnergyScope, technology data for 2020, onshore wind.
  battery:
    label: Battery
    description: Lithium-ion, with energy and power sized separately.
    family: battery
    defaults:
      kind: store
      capex: 235
      upkeep_share: 0.025
      life_years: 15
      power: {capex: 376, upkeep_share: 0.025, life_years: 15}
      charge_efficiency: 0.922
      discharge_efficiency: 0.922
      min_level: 0.1
      embodied_kg: 61
    sources:
      - keys: [capex, upkeep_share, power.capex, power.upkeep_share]
        source: >-
          NREL Annual Technology Baseline 2025 (moderate, built 2025), as given in ReEDS: 223 USD of 2023 per kWh
          plus 356 per kW, inflated. US prices.
        price_year: 2025
      - &battery_round_trip
        keys: [charge_efficiency, discharge_efficiency]
        source: NREL Annual Technology Baseline 2025, as given in ReEDS. A round trip of 85 %, split evenly.
      - &battery_embodied
        keys: [embodied_kg]
        source: >-
          EnergyScope, technology data for 2020, lithium-ion batteries.
  battery_4h:
    label: Four-hour battery
    description: Lithium-ion, with four hours of storage at full power.
    family: battery
    defaults:
      kind: store
      capex: 329
      upkeep_share: 0.025
      life_years: 15
      duration_h: 4
      charge_efficiency: 0.922
      discharge_efficiency: 0.922
      min_level: 0.1
      embodied_kg: 61
    sources:
      - keys: [capex, upkeep_share]
        source: >-
          NREL Annual Technology Baseline 2025 (moderate, built 2025), as given in ReEDS: 223 USD of 2023 per kWh
          plus a quarter of 356 per kW, inflated. US prices.
        price_year: 2025
      - *battery_round_trip
      - *battery_embodied
  inverter:
    label: Inverter
    description: >-
      Connects DC-coupled PV or batteries to the site, one way. Clear the DC/AC ratio of PV behind it.
    family: link
    defaults: {kind: converter, input: dc, output: electricity, efficiency: 0.97, capex: 60, life_years: 15}
  diesel_generator:
    label: Diesel generator
    description: Reciprocating gensets with a linear fuel curve.
    family: diesel
    needs: [diesel]
    defaults:
      kind: converter
      input: diesel
      output: electricity
      input_per_output: 234
      outage_share: 0.05
      idle_input: 12
      min_load: 0.3
      spinning: true
      derating_per_1000_m: 0.11
      capex: 880
      upkeep: 10
      variable_cost: 15
      life_years: 20
      embodied_kg: 1024
    sources:
      - keys: [capex, upkeep]
        source: NREL REopt, defaults for an off-grid generator. It states no price year.
      - keys: [input_per_output, idle_input]
        source: >-
          Cummins QSK23-G3 data sheet (2004), prime rating: a line through 46, 85, 121 and 161 L/h at 175, 351,
          526 and 701 kW of shaft power. Alternator and fan are assumed to take 7 %.
      - keys: [derating_per_1000_m]
        source: >-
          Cummins QSK23-G3 data sheet (2004): 3.4 % for each 300 m beyond its curves. Engines differ widely;
          an Atlas Copco QAS 500 loses half its rating at 4,000 m.
      - &engine_embodied
        keys: [embodied_kg]
        source: >-
          EnergyScope, technology data for 2020, for oil and gas cogeneration units. A plain generating set may
          well embody less.
  gas_generator:
    label: Gas generator
    description: >-
      Reciprocating gensets on natural gas, with a linear fuel curve. Its direct emissions are unburnt methane,
      assumed at 3.6 kg a MWh.
    family: gas
    needs: [natural_gas]
    defaults:
      kind: converter
      input: natural_gas
      output: electricity
      input_per_output: 235
      outage_share: 0.05
      idle_input: 17
      min_load: 0.4
      spinning: true
      derating_per_1000_m: 0.1
      emission_factor: 100
      capex: 1500
      upkeep: 20
      variable_cost: 10
      life_years: 25
      embodied_kg: 1024
    sources:
      - keys: [capex, variable_cost]
        source: >-
          NREL REopt, defaults for a 4.5 MW engine with no heat recovery: 75 % of 2,000 USD per kW and of
          13.5 per MWh. It states no price year.
      - keys: [input_per_output, idle_input]
        source: >-
          Caterpillar G3616 data sheet (2007, 60 Hz): a line through 4,223 kW of gas for 1,552 kW out and 7,916
          for 3,105, at 10.1 kWh/m³. That is 39 % at full load; newer engines do better.
      - *engine_embodied
  biogas_generator:
    label: Biogas generator
    description: Digester and engine, on gas from a town's organic waste. Methane that leaks is not counted.
    family: biogas
    needs: [biogas_from_waste]
    defaults:
      kind: converter
      input: biogas
      output: electricity
      input_per_output: 390
      outage_share: 0.05
      spinning: true
      capex: 5150
      upkeep: 284
      variable_cost: 10
      life_years: 20
      embodied_kg: 1024
    sources:
      - keys: [capex, upkeep, variable_cost, life_years]
        source: >-
          Digester: Danish Energy Agency, small biogas plant, as given in PyPSA technology-data for 2025: 1,098 EUR
          of 2020 per kW of gas and 7.8 % a year, converted, at 2.34 kW of gas per kW out. Engine: NREL REopt,
          1,500 USD per kW and 10 per MWh, undated.
        price_year: 2025
      - keys: [input_per_output]
        source: Vergara Zambrano (2021), table E.3, a fit to makers' data, taken at full load.
      - keys: [embodied_kg]
        source: >-
          EnergyScope, technology data for 2020, cogeneration from wet biomass.
  biogas_from_waste:
    label: Biogas from waste
    description: A steady flow of gas, estimated from the number of people whose waste is collected.
    family: biogas
    defaults: {kind: supply, carrier: biogas, renewable_share: 1, waste: {population: 100000}}
  biogas_holder:
    label: Biogas holder
    description: Stores biogas, for example for use at night.
    family: biogas
    defaults: {kind: store, carrier: biogas, capex: 50, upkeep_share: 0.02, life_years: 20}
  diesel:
    label: Diesel
    description: Diesel delivered to the site. The price is a placeholder for your own.
    family: diesel
    defaults: {kind: supply, carrier: diesel, price: 1.0, emission_factor: 2.71, upstream_factor: 0.45}
    sources:
      - keys: [emission_factor]
        source: NREL REopt, 22.58 lb of CO₂e a US gallon, converted. Combustion only.
      - keys: [upstream_factor]
        source: >-
          EnergyScope, resource data for 2020: 314.8 kg a MWh of fuel in all, less 270 burnt, at 9.95 kWh/L.
  natural_gas:
    label: Natural gas
    description: >-
      Gas delivered to the site. The price is a placeholder, per GJ of lower heating value. Gas is usually
      billed on the higher one: if yours is, choose that under Heating value.
    family: gas
    defaults:
      kind: supply
      carrier: natural_gas
      price: 10
      price_per: GJ
      emission_factor: 2.03
      upstream_factor: 0.67
    sources:
      - keys: [emission_factor]
        source: >-
          Stationary combustion factors in the atomic6ghg library (1.1): 0.05444 kg of CO₂ a standard cubic foot,
          converted from 60 °F to 0 °C. Combustion only.
      - keys: [upstream_factor]
        source: >-
          EnergyScope, resource data for 2020: 266.6 kg a MWh of fuel in all, less 200 burnt, at 10.1 kWh/m³.
  electrolyser:
    label: Electrolyser
    description: Makes and compresses hydrogen; sized by its electric input.
    family: hydrogen
    needs: [hydrogen_tank, fuel_cell]
    defaults:
      kind: converter
      input: electricity
      output: hydrogen
      sized_by: input
      input_per_output: 58.4
      capex: 2550
      upkeep_share: 0.04
      life_years: 25
      outage_share: 0.1
      embodied_kg: 200
    sources:
      - *outage_rate
      - keys: [capex, upkeep_share, life_years, input_per_output]
        source: >-
          PyPSA technology-data for 2025 (IEA; Danish Energy Agency; Stöckl and others, 2021): alkaline, 58.7 %
          efficient, 1,800 EUR of 2020 per kW, converted; with a compressor that uses 1.7 kWh a kg.
        price_year: 2025
  alkaline_electrolyser:
    label: Alkaline electrolyser
    description: The cheapest kind of electrolyser. Sized by its electric input; its hydrogen goes to a compressor.
    family: hydrogen
    needs: [hydrogen_compressor]
    defaults:
      kind: converter
      input: electricity
      output: raw_hydrogen
      sized_by: input
      input_per_output: 53.7
      capex: 1083
      upkeep_share: 0.018
      life_years: 20
    sources:
      - keys: [capex, input_per_output, upkeep_share]
        source: Cárdenas (2023), annexes. It states no price year, and its prices are below those of 2025.
  pem_electrolyser:
    label: PEM electrolyser
    description: A proton-exchange membrane electrolyser. Sized by its electric input; its hydrogen goes to a compressor.
    family: hydrogen
    needs: [hydrogen_compressor]
    defaults:
      kind: converter
      input: electricity
      output: raw_hydrogen
      sized_by: input
      input_per_output: 53.7
      capex: 1182
      upkeep_share: 0.018
      life_years: 20
    sources:
      - keys: [capex, input_per_output]
        source: Cárdenas (2023), annexes. It states no price year, and its prices are below those of 2025.
  solid_oxide_electrolyser:
    label: Solid-oxide electrolyser
    description: Expensive but efficient; the heat that it needs is not counted. Sized by its electric input; its hydrogen goes to a compressor.
    family: hydrogen
    needs: [hydrogen_compressor]
    defaults:
      kind: converter
      input: electricity
      output: raw_hydrogen
      sized_by: input
      input_per_output: 42.7
      capex: 2285
      upkeep_share: 0.018
      life_years: 20
    sources:
      - keys: [capex, input_per_output]
        source: Cárdenas (2023), annexes. It states no price year, and its prices are below those of 2025.
  hydrogen_compressor:
    label: Hydrogen compressor
    description: Brings an electrolyser's gas to 300 bar; sized by its flow.
    family: hydrogen
    defaults:
      kind: converter
      input: raw_hydrogen
      output: hydrogen
      input_per_output: 1
      other_flows: {electricity: -4}
      capex: 250
      upkeep_share: 0.0072
      life_years: 20
    sources:
      - keys: [capex, upkeep_share, other_flows]
        source: Cárdenas (2023), annexes. It states no price year.
  hydrogen_demand:
    label: Hydrogen demand
    description: Hydrogen to sell or use, in t/h. A pathway gives its break-even price.
    family: demand
    defaults: {kind: demand, carrier: hydrogen, profile: 0.1}
  hydrogen_tank:
    label: Hydrogen tank
    description: Compressed hydrogen, sized in tonnes.
    family: hydrogen
    needs: [electrolyser, fuel_cell]
    defaults:
      kind: store
      carrier: hydrogen
      capex: 640
      upkeep_share: 0.02
      life_years: 20
      min_level: 0.06
      embodied_kg: 150
    sources:
      - keys: [capex, upkeep_share, life_years, min_level]
        source: >-
          PyPSA technology-data for 2025 (Stöckl and others, 2021): steel tanks at 15 to 250 bar, 450 EUR of 2020
          per kg, converted.
        price_year: 2025
  fuel_cell:
    label: Fuel cell
    description: Turns hydrogen into electricity; sized by its electric output.
    family: hydrogen
    needs: [electrolyser, hydrogen_tank]
    defaults:
      kind: converter
      input: hydrogen
      output: electricity
      efficiency: 0.5
      capex: 1800
      upkeep_share: 0.05
      life_years: 10
      embodied_kg: 200
    sources:
      - keys: [capex, upkeep_share, life_years, efficiency]
        source: >-
          PyPSA technology-data for 2025 (Danish Energy Agency): low-temperature PEM, 1,270 EUR of 2020 per kW,
          converted.
        price_year: 2025
  grid:
    label: Grid
    description: >-
      An existing connection, with an energy price and a charge on the contracted capacity. Both are
      placeholders for your own contract.
    family: grid
    defaults: {kind: supply, price: 90, contract_charge: 8, emission_factor: 445}
    sources:
      - &world_grid
        keys: [emission_factor]
        source: IEA, Electricity 2025. The world's mean in 2024, CO₂ only; use your own grid's or supplier's.
  grid_line:
    label: New grid line
    description: A connection that must be built first, priced by distance.
    family: grid
    defaults:
      kind: supply
      price: 90
      emission_factor: 445
      distance_km: 100
      line_capex: 490000
      line_capex_by_rating: 1.18
      capex: 210
      upkeep_share: 0.02
      life_years: 40
    sources:
      - keys: [line_capex, line_capex_by_rating]
        source: >-
          NREL reVX, base costs in the western US: a line through 983,701 USD a mile for 102 MW and 1,180,083 for
          205 MW, converted to km. No right of way or rough ground. It states no price year.
      - keys: [capex, upkeep_share, life_years]
        source: PyPSA technology-data for 2025, grid connection, 148 EUR of 2020 per kW, converted.
        price_year: 2025
      - *world_grid
  export:
    label: Export
    description: Sale of the site's surplus through the grid connection.
    family: export
    defaults: {kind: supply, direction: sell, price: 20}
  power_purchase:
    label: Pay-as-produced PPA
    description: A power purchase agreement for a share of a third party's PV plant, paid on all that it produces.
    family: solar
    defaults: {kind: source, solar: {}, pay_as_produced: 45}
    beside_a_grid: {plant_location: off_site}
