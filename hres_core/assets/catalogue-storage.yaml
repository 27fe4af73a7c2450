# The solar tower, and long-duration storage. It follows the conventions of catalogue.yaml; all values are assumed.

carriers:
  salt_heat: {label: Heat in salt, unit: MWh}
  stored_air: {label: Compressed air and its heat, unit: MWh}

technologies:
  pumped_hydro:
    label: Pumped hydro
    description: Two reservoirs, such as a pit and its rim, with energy and power sized separately. Costs depend on the site.
    family: water
    defaults:
      kind: store
      capex: 80
      upkeep_share: 0.005
      life_years: 60
      power: {capex: 1900, upkeep_share: 0.01, life_years: 60}
      charge_efficiency: 0.89
      discharge_efficiency: 0.89
  compressed_air:
    label: Compressed air
    description: Adiabatic cavern storage, which keeps the heat of compression. Sized in MWh of air and heat.
    family: air
    needs: [air_compressor, air_turbine]
    defaults:
      {kind: store, carrier: stored_air, capex: 45, upkeep_share: 0.01, life_years: 40, self_discharge: 0.0004}
  air_compressor:
    label: Air compressor
    description: Fills compressed-air storage; sized by its electric input.
    family: air
    needs: [compressed_air, air_turbine]
    defaults:
      kind: converter
      input: electricity
      output: stored_air
      sized_by: input
      efficiency: 0.85
      capex: 450
      upkeep_share: 0.02
      life_years: 30
  air_turbine:
    label: Air turbine
    description: Makes power from compressed-air storage, with no fuel.
    family: air
    needs: [compressed_air, air_compressor]
    defaults:
      {kind: converter, input: stored_air, output: electricity, efficiency: 0.8, capex: 700, upkeep_share: 0.02, life_years: 30}
  air_heat_exchanger:
    label: Heat from compressed air
    description: Serves a heat demand from compressed-air storage. It has no size or cost.
    family: air
    needs: [compressed_air, air_compressor, air_turbine]
    defaults: {kind: converter, input: stored_air, output: hot_water, efficiency: 1}
  solar_tower:
    label: Solar tower
    description: Heliostats and a molten-salt receiver, sized in MW of heat.
    family: heat
    needs: [molten_salt, steam_turbine]
    defaults:
      {kind: source, carrier: salt_heat, tower: {}, capex: 600, upkeep_share: 0.015, life_years: 30, outage_share: 0.04}
  molten_salt:
    label: Molten salt
    description: Hot and cold tanks, sized in MWh of heat. Electric heating keeps the salt from freezing.
    family: heat
    needs: [solar_tower, steam_turbine]
    defaults:
      kind: store
      carrier: salt_heat
      capex: 30
      upkeep_share: 0.01
      life_years: 30
      self_discharge: 0.0003
      draws: {electricity: 0.0002}
  steam_turbine:
    label: Steam turbine
    description: Makes power from hot salt; sized by its electric output.
    family: heat
    needs: [solar_tower, molten_salt]
    defaults:
      kind: converter
      input: salt_heat
      output: electricity
      efficiency: 0.41
      capex: 1400
      upkeep_share: 0.02
      life_years: 30
      outage_share: 0.05
  salt_heat_exchanger:
    label: Heat from salt
    description: Serves a heat demand from hot salt. It has no size or cost.
    family: heat
    needs: [solar_tower, molten_salt]
    defaults: {kind: converter, input: salt_heat, output: hot_water, efficiency: 1}
  heat_demand:
    label: Heat demand
    description: Process or space heat, as a share of the electric load, or with a profile of its own and a scale of 1.
    family: demand
    defaults: {kind: demand, carrier: hot_water, scale: 0.1}
