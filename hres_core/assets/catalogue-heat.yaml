# Heat, cooling and made fuels.
# It follows the conventions of catalogue.yaml. Romero's Canadian dollars are changed at an assumed 1.3 and are
# not inflated, since the thesis dates none: expect current quotes to be higher.

carriers:
  steam: {label: Steam, unit: MWh}
  hot_water: {label: Hot water, unit: MWh}
  cooling_water: {label: Cooling water, unit: MWh}
  chilled_water: {label: Chilled water, unit: MWh}
  ambient_air: {label: Rejected heat, unit: MWh, spill: true}
  biomass: {label: Biomass, unit: MWh}
  syngas: {label: Syngas, unit: MWh}

technologies:
  heating:
    label: Building heat
    description: A demand for hot water that grows as the air gets colder.
    family: demand
    needs: [diesel_boiler]
    defaults: {kind: demand, carrier: hot_water, profile: 0.1, below_c: 20}
  diesel_cogeneration:
    label: Diesel engine with heat recovery
    description: Gives power and hot water at a constant efficiency.
    family: diesel
    needs: [diesel, dump_exchanger]
    defaults:
      kind: converter
      input: diesel
      output: electricity
      efficiency: 0.441
      other_flows: {hot_water: 0.8, cooling_water: 0.2}
      capex: 769
      variable_cost: 3.85
      life_years: 20
      spinning: true
    sources:
      - keys: [efficiency, other_flows, capex, variable_cost, life_years]
        source: >-
          Romero (2016), table 7-2: 4,400,000 CAD for 4.4 MW and 5 a MWh, at 1.3 CAD a dollar. It states no price
          year.
  gas_cogeneration:
    label: Gas engine with heat recovery
    description: Gives power, steam and hot water. Unburnt methane is assumed as for the gas generator.
    family: gas
    needs: [natural_gas, steam_exchanger, dump_exchanger]
    defaults:
      kind: converter
      input: natural_gas
      output: electricity
      efficiency: 0.41
      other_flows: {steam: 0.7, hot_water: 0.41, cooling_water: 0.33}
      capex: 769
      variable_cost: 7.69
      life_years: 20
      spinning: true
      emission_factor: 100
    sources:
      - keys: [efficiency, other_flows, capex, variable_cost, life_years]
        source: >-
          Romero (2016), table 7-2: 3,600,000 CAD for 3.6 MW and 10 a MWh, at 1.3 CAD a dollar. It states no price
          year.
  gas_turbine:
    label: Gas turbine with heat recovery
    description: Gives power, steam and hot water.
    family: gas
    needs: [natural_gas, steam_exchanger, dump_exchanger]
    defaults:
      kind: converter
      input: natural_gas
      output: electricity
      efficiency: 0.33
      other_flows: {steam: 0.59, hot_water: 0.66}
      capex: 855
      variable_cost: 5.77
      life_years: 20
      spinning: true
    sources:
      - keys: [efficiency, other_flows, capex, variable_cost, life_years]
        source: >-
          Romero (2016), table 7-2: 4,000,000 CAD for 3.6 MW and 7.5 a MWh, at 1.3 CAD a dollar. It states no
          price year.
  syngas_engine:
    label: Syngas engine with heat recovery
    description: Gives power, steam and hot water from gasified biomass.
    family: biomass
    needs: [gasifier, steam_exchanger, dump_exchanger]
    defaults:
      kind: converter
      input: syngas
      output: electricity
      efficiency: 0.41
      other_flows: {steam: 0.7, hot_water: 0.41, cooling_water: 0.33}
      capex: 769
      variable_cost: 7.69
      life_years: 20
      spinning: true
    sources:
      - keys: [efficiency, other_flows, capex, variable_cost, life_years]
        source: >-
          Romero (2016), table 7-2: 3,600,000 CAD for 3.6 MW and 10 a MWh, at 1.3 CAD a dollar. It states no price
          year.
  condensing_turbine:
    label: Condensing steam turbine
    description: Makes power from steam, and rejects the rest to cooling water.
    family: heat
    needs: [cooling_tower]
    defaults:
      kind: converter
      input: steam
      output: electricity
      efficiency: 0.333
      other_flows: {cooling_water: 2}
      capex: 343
      variable_cost: 3.85
      life_years: 20
      spinning: true
    sources:
      - keys: [efficiency, other_flows, capex, variable_cost, life_years]
        source: >-
          Romero (2016), table 7-2: 2,500,000 CAD for 5.6 MW and 5 a MWh, at 1.3 CAD a dollar. It states no price
          year.
  diesel_boiler:
    label: Diesel boiler
    description: Makes hot water. It counts as part of the baseline.
    family: diesel
    needs: [diesel]
    defaults:
      kind: converter
      input: diesel
      output: hot_water
      efficiency: 0.87
      capex: 33.3
      variable_cost: 0.769
      life_years: 20
      today: true
    sources:
      - keys: [efficiency, capex, variable_cost, life_years]
        source: >-
          Romero (2016), table A7-1: 130,000 CAD for 3 MW and 1 a MWh, at 1.3 CAD a dollar. It states no price
          year.
  gas_boiler:
    label: Gas boiler
    description: Raises steam. Change its output for hot water.
    family: gas
    needs: [natural_gas, steam_exchanger]
    defaults:
      kind: converter
      input: natural_gas
      output: steam
      efficiency: 0.925
      capex: 71.4
      upkeep_share: 0.039
      variable_cost: 1.5
      life_years: 25
    sources:
      - keys: [efficiency, capex, upkeep_share, variable_cost, life_years]
        source: >-
          PyPSA technology-data for 2025 (Danish Energy Agency): gas steam boiler, 50.35 EUR of 2020 per kW,
          converted.
        price_year: 2025
  biomass_boiler:
    label: Biomass boiler
    description: Raises steam from solid fuel.
    family: biomass
    needs: [biomass, steam_exchanger]
    defaults:
      kind: converter
      input: biomass
      output: steam
      efficiency: 0.714
      capex: 108
      variable_cost: 3.08
      life_years: 20
    sources:
      - keys: [efficiency, capex, variable_cost, life_years]
        source: >-
          Romero (2016), table 7-2: 492,000 CAD for 3.5 MW and 4 a MWh, at 1.3 CAD a dollar. It states no price
          year.
  electric_boiler:
    label: Electric boiler
    description: Makes hot water. Change its output for steam.
    family: heat
    defaults:
      kind: converter
      input: electricity
      output: hot_water
      efficiency: 0.99
      capex: 107
      upkeep_share: 0.014
      variable_cost: 1.24
      life_years: 25
    sources:
      - keys: [efficiency, capex, upkeep_share, variable_cost, life_years]
        source: >-
          PyPSA technology-data for 2025 (Danish Energy Agency): electric steam boiler, 75.5 EUR of 2020 per kW,
          converted.
        price_year: 2025
  heat_pump:
    label: Heat pump
    description: >-
      Makes hot water from a free source that stays warm, such as mine water or exhaust air. Its efficiency does
      not follow the weather.
    family: heat
    defaults:
      kind: converter
      input: electricity
      output: hot_water
      efficiency: 2.625
      capex: 1180
      upkeep_share: 0.0011
      variable_cost: 4.62
      life_years: 20
    sources:
      - keys: [efficiency, capex, upkeep_share, variable_cost, life_years]
        source: >-
          PyPSA technology-data for 2025 (Danish Energy Agency): industrial heat pump up to 125 °C, 831 EUR of
          2020 per kW, converted.
        price_year: 2025
  steam_exchanger:
    label: Steam exchanger
    description: Turns steam into hot water.
    family: heat
    defaults:
      kind: converter
      input: steam
      output: hot_water
      efficiency: 0.909
      capex: 7.69
      variable_cost: 0.769
      life_years: 20
    sources:
      - keys: [efficiency, capex, variable_cost, life_years]
        source: >-
          Romero (2016), table 7-2: 50,000 CAD for 5 MW and 1 a MWh, at 1.3 CAD a dollar. It states no price year.
  dump_exchanger:
    label: Heat dump exchanger
    description: Passes surplus hot water to the cooling towers.
    family: cooling
    needs: [cooling_tower]
    defaults:
      kind: converter
      input: hot_water
      output: cooling_water
      efficiency: 0.909
      capex: 5.38
      variable_cost: 0.769
      life_years: 20
    sources:
      - keys: [efficiency, capex, variable_cost, life_years]
        source: >-
          Romero (2016), table 7-2: 35,000 CAD for 5 MW and 1 a MWh, at 1.3 CAD a dollar. It states no price year.
  mechanical_chiller:
    label: Mechanical chiller
    description: Makes chilled water with electricity. It counts as part of the baseline.
    family: cooling
    needs: [cooling_tower]
    defaults:
      kind: converter
      input: electricity
      output: chilled_water
      efficiency: 4.762
      other_flows: {cooling_water: 1.21}
      capex: 112
      variable_cost: 1.54
      life_years: 20
      today: true
    sources:
      - keys: [efficiency, other_flows, capex, variable_cost, life_years]
        source: >-
          Romero (2016), table 7-2 with size and cost put back in order: 270,000 CAD for 1.85 MW and 2 a MWh, at
          1.3 CAD a dollar. It states no price year.
  absorption_chiller:
    label: Absorption chiller
    description: Makes chilled water with hot water.
    family: cooling
    needs: [cooling_tower]
    defaults:
      kind: converter
      input: hot_water
      output: chilled_water
      efficiency: 0.735
      other_flows: {electricity: -0.01, cooling_water: 2.36}
      capex: 144
      variable_cost: 3.85
      life_years: 20
    sources:
      - keys: [efficiency, other_flows, capex, variable_cost, life_years]
        source: >-
          Romero (2016), table 7-2: 280,000 CAD for 1.5 MW and 5 a MWh, at 1.3 CAD a dollar. It states no price
          year.
  cooling_tower:
    label: Cooling tower
    description: Gives the heat of cooling water to the air. It counts as part of the baseline.
    family: cooling
    defaults:
      kind: converter
      input: cooling_water
      output: ambient_air
      efficiency: 1
      other_flows: {electricity: -0.02}
      capex: 12.6
      variable_cost: 3.85
      life_years: 20
      today: true
    sources:
      - keys: [efficiency, other_flows, capex, variable_cost, life_years]
        source: >-
          Romero (2016), table 7-2: 82,000 CAD for 5 MW and 5 a MWh, at 1.3 CAD a dollar. It states no price year.
  biomass:
    label: Biomass
    description: >-
      Grown wood, delivered. The price is a placeholder. Its factor counts only gases other than CO₂: peat needs
      about 380.
    family: biomass
    defaults: {kind: supply, carrier: biomass, price: 40, emission_factor: 15, renewable_share: 1}
  gasifier:
    label: Gasifier
    description: Turns biomass and a little steam into syngas.
    family: biomass
    needs: [biomass, biomass_boiler]
    defaults:
      kind: converter
      input: biomass
      output: syngas
      efficiency: 0.649
      other_flows: {steam: -0.06}
      capex: 769
      variable_cost: 3.08
      life_years: 20
    sources:
      - keys: [efficiency, other_flows, capex, variable_cost, life_years]
        source: >-
          Romero (2016), table 7-2: 3,000,000 CAD for 3 MW and 4 a MWh, at 1.3 CAD a dollar. It states no price
          year.
  synthetic_diesel:
    label: Synthetic diesel plant
    description: Makes diesel and steam from syngas, by Fischer-Tropsch synthesis. Sized in litres an hour.
    family: biomass
    needs: [gasifier, steam_exchanger, dump_exchanger]
    defaults:
      kind: converter
      input: syngas
      output: diesel
      efficiency: 0.8
      other_flows: {steam: 0.00597}
      capex: 10200
      variable_cost: 0.0459
      life_years: 20
    sources:
      - keys: [efficiency, other_flows, capex, variable_cost, life_years]
        source: >-
          Romero (2016), table 7-2: 4,000,000 CAD for 3 MW, with 6 CAD and 0.6 of steam a MWh, at 1.3 CAD a dollar
          and 9.95 kWh a litre. It states no price year.
  methanation:
    label: Methanation
    description: >-
      Makes natural gas from hydrogen; sized in m³ an hour. Its CO₂ is taken as free and as drawn from the air or
      from biomass.
    family: hydrogen
    needs: [electrolyser]
    defaults:
      kind: converter
      input: hydrogen
      output: natural_gas
      efficiency: 0.78
      capex: 10440
      upkeep_share: 0.03
      life_years: 20
    sources:
      - keys: [efficiency, capex, upkeep_share]
        source: >-
          PyPSA technology-data for 2025 (Agora Energiewende, 2018): 729 EUR of 2020 per kW of gas, converted at
          10.1 kWh/m³, and 1.282 MWh of hydrogen for each of gas.
        price_year: 2025
  heat_store:
    label: Hot-water storage
    description: An insulated tank.
    family: heat
    defaults: {kind: store, carrier: hot_water, capex: 14.2, life_years: 20, self_discharge: 0.001}
    sources:
      - keys: [capex]
        source: >-
          Romero (2016), table 11-3: 18,500 CAD a MWh, at 1.3 CAD a dollar. It states no price year.
  diesel_tank:
    label: Diesel tank
    description: Holds fuel between deliveries. Give the diesel its months, such as those of an ice road.
    family: diesel
    needs: [diesel]
    defaults: {kind: store, carrier: diesel, capex: 1, life_years: 30, today: true}
  biomass_store:
    label: Biomass storage
    description: A covered pile that holds a harvest.
    family: biomass
    needs: [biomass]
    defaults: {kind: store, carrier: biomass, capex: 0.02, life_years: 20}
