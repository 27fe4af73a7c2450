# Dewatering, ventilation and the underground fleet.
# It follows the conventions of catalogue.yaml. Romero's Canadian dollars are changed at an assumed 1.3 and are
# not inflated, since the thesis dates none: expect current quotes to be higher.

carriers:
  deep_water: {label: Deep mine water, unit: m3}
  mine_water: {label: Mine water, unit: m3}
  surface_water: {label: Water at surface, unit: m3, spill: true}
  ventilation: {label: Ventilation air, unit: Mm3}
  fleet_work: {label: Fleet work, unit: MWh}
  traction: {label: Energy on board, unit: MWh}
  charge_a: {label: Charge in packs A, unit: MWh}
  charge_b: {label: Charge in packs B, unit: MWh}

technologies:
  pump:
    label: Pump stage
    description: >-
      Lifts mine water to the surface. Comes with the inflow and a reservoir. Its 2 kWh a m³ suit a lift of about
      550 m.
    family: water
    needs: [inflow, reservoir]
    defaults:
      kind: converter
      input: mine_water
      output: surface_water
      input_per_output: 1
      other_flows: {electricity: -0.002}
      capex: 1540
      variable_cost: 0.077
      life_years: 10
      today: true
    sources:
      - keys: [capex, variable_cost, life_years]
        source: >-
          Romero (2016), table 11-2: 60,000 CAD for 30 m³/h and 0.1 a m³, at 1.3 CAD a dollar. It states no price
          year.
  inflow:
    label: Water inflow
    description: Water that seeps in and must be pumped out. Its fixed capacity, a placeholder, is the flow.
    family: water
    listed: false
    needs: [pump]
    defaults: {kind: source, carrier: mine_water, availability: 1, size: 100, curtailable: false}
  reservoir:
    label: Reservoir
    description: Holds water underground, so that pumping can wait for cheaper hours.
    family: water
    needs: [pump]
    defaults: {kind: store, carrier: mine_water, capex: 77, life_years: 20}
    sources:
      - keys: [capex]
        source: >-
          Romero (2016), table 11-3: 100 CAD a m³, at 1.3 CAD a dollar. It states no price year.
  deep_pump:
    label: Deep pump stage
    description: >-
      A lower stage, which lifts to the one above. Comes with its own inflow and reservoir. Its 2 kWh a m³ suit a
      lift of about 550 m.
    family: water
    needs: [deep_inflow, deep_reservoir, pump]
    defaults:
      kind: converter
      input: deep_water
      output: mine_water
      input_per_output: 1
      other_flows: {electricity: -0.002}
      capex: 1540
      variable_cost: 0.077
      life_years: 10
      today: true
    sources:
      - keys: [capex, variable_cost, life_years]
        source: >-
          Romero (2016), table 11-2: 60,000 CAD for 30 m³/h and 0.1 a m³, at 1.3 CAD a dollar. It states no price
          year.
  deep_inflow:
    label: Deep water inflow
    description: Water that seeps in and must be pumped out. Its fixed capacity, a placeholder, is the flow.
    family: water
    listed: false
    needs: [deep_pump]
    defaults: {kind: source, carrier: deep_water, availability: 1, size: 100, curtailable: false}
  deep_reservoir:
    label: Deep reservoir
    description: Holds water underground, so that pumping can wait for cheaper hours.
    family: water
    needs: [deep_pump]
    defaults: {kind: store, carrier: deep_water, capex: 77, life_years: 20}
    sources:
      - keys: [capex]
        source: >-
          Romero (2016), table 11-3: 100 CAD a m³, at 1.3 CAD a dollar. It states no price year.
  fan:
    label: Ventilation fan
    description: >-
      Moves air, warming it to 2 °C and cooling it to 15 °C. Sized in million m³ an hour: 1 is 278 m³/s. Needs
      weather.
    family: air
    needs: [fresh_air, diesel_boiler, mechanical_chiller]
    defaults:
      kind: converter
      input: electricity
      output: ventilation
      input_per_output: 2.5
      temperature_uses: [{carrier: hot_water, below_c: 2, per_kelvin: 0.335}, {carrier: chilled_water, above_c: 15, per_kelvin: 0.335}]
      capex: 65900
      variable_cost: 0.077
      life_years: 10
      today: true
    sources:
      - keys: [input_per_output, capex, variable_cost, life_years]
        source: >-
          Romero (2016), table 11-2: 30,000 CAD for 0.35 million m³/h, at 1.3 CAD a dollar. It states no price
          year.
  fresh_air:
    label: Ventilation demand
    description: Ventilation that is needed besides the fleet's. The flow is a placeholder.
    family: demand
    listed: false
    needs: [fan]
    defaults: {kind: demand, carrier: ventilation, profile: 0.3}
  haulage:
    label: Loading and hauling
    description: >-
      Work done by the fleet: about 3 kWh for each litre that a diesel fleet burns. The rate is a placeholder.
    family: demand
    listed: false
    needs: [diesel_fleet]
    defaults: {kind: demand, carrier: fleet_work, profile: 0.5}
  diesel_fleet:
    label: Diesel fleet
    description: >-
      Underground loaders and trucks, sized by their mean work: 40 % of engine power. For an open pit, clear the
      ventilation.
    family: diesel
    needs: [diesel, haulage, fan]
    defaults:
      kind: converter
      input: diesel
      output: fleet_work
      efficiency: 0.3
      other_flows: {ventilation: -0.46}
      capex: 7690
      variable_cost: 115
      life_years: 10
      today: true
    sources:
      - keys: [efficiency, other_flows, capex, variable_cost, life_years]
        source: >-
          Romero (2016), table 11-2: 500,000 CAD for 50 kW of work and 150 a MWh, at 1.3 CAD a dollar. It states
          no price year.
  battery_fleet:
    label: Battery fleet
    description: >-
      The same machines on two sets of swapped packs: one works while the other charges. They need far less air.
    family: fleet
    needs: [haulage, charger_a, packs_a, swap_a, charger_b, packs_b, swap_b]
    defaults:
      kind: converter
      input: traction
      output: fleet_work
      efficiency: 0.781
      other_flows: {ventilation: -0.1}
      capex: 9920
      variable_cost: 115
      life_years: 10
    sources:
      - keys: [efficiency, other_flows, capex, variable_cost, life_years]
        source: >-
          Romero (2016), table 11-2: 645,000 CAD for 50 kW of work without packs, and 150 a MWh, at 1.3 CAD a
          dollar. It states no price year.
  charger_a:
    label: Charger A
    description: Charges packs A in the hours when they are off the machines.
    family: fleet
    listed: false
    defaults:
      kind: converter
      input: electricity
      output: charge_a
      efficiency: 0.9
      availability: {values: [0, 0, 0, 0, 1, 1, 1, 1, 0, 0, 0, 0, 1, 1, 1, 1, 0, 0, 0, 0, 1, 1, 1, 1]}
      capex: 300
      life_years: 10
    sources:
      - keys: [efficiency]
        source: Romero (2016), table 11-3.
  packs_a:
    label: Packs A
    description: One set of packs for the whole fleet.
    family: fleet
    listed: false
    defaults:
      kind: store
      carrier: charge_a
      capex: 600
      life_years: 10
      duration_h: 4
      charge_duration_h: 2
      min_level: 0.1
      seasonal: false
    sources:
      - keys: [duration_h, charge_duration_h]
        source: Romero (2016), table 11-3.
  swap_a:
    label: Packs A in service
    description: The hours in which packs A are on the machines. Keep them apart from the hours of their charger.
    family: fleet
    listed: false
    defaults:
      kind: converter
      input: charge_a
      output: traction
      efficiency: 1
      availability: {values: [1, 1, 1, 1, 0, 0, 0, 0, 1, 1, 1, 1, 0, 0, 0, 0, 1, 1, 1, 1, 0, 0, 0, 0]}
  charger_b:
    label: Charger B
    description: Charges packs B in the hours when they are off the machines.
    family: fleet
    listed: false
    defaults:
      kind: converter
      input: electricity
      output: charge_b
      efficiency: 0.9
      availability: {values: [1, 1, 1, 1, 0, 0, 0, 0, 1, 1, 1, 1, 0, 0, 0, 0, 1, 1, 1, 1, 0, 0, 0, 0]}
      capex: 300
      life_years: 10
    sources:
      - keys: [efficiency]
        source: Romero (2016), table 11-3.
  packs_b:
    label: Packs B
    description: One set of packs for the whole fleet.
    family: fleet
    listed: false
    defaults:
      kind: store
      carrier: charge_b
      capex: 600
      life_years: 10
      duration_h: 4
      charge_duration_h: 2
      min_level: 0.1
      seasonal: false
    sources:
      - keys: [duration_h, charge_duration_h]
        source: Romero (2016), table 11-3.
  swap_b:
    label: Packs B in service
    description: The hours in which packs B are on the machines. Keep them apart from the hours of their charger.
    family: fleet
    listed: false
    defaults:
      kind: converter
      input: charge_b
      output: traction
      efficiency: 1
      availability: {values: [0, 0, 0, 0, 1, 1, 1, 1, 0, 0, 0, 0, 1, 1, 1, 1, 0, 0, 0, 0, 1, 1, 1, 1]}
