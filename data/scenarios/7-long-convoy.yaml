title: A long convoy breaks down
audience: Strike team leaders
minutes: 25
start: 2026-01-08 13:00
briefing: >-
  Hume has asked Gippsland for a Rural strike team, and you lead it from the vehicle Sale Command. Take it from Sale
  to Wodonga, about 480 km by way of Melbourne's outskirts, leaving by 15:00. Use convoy channel 227, at normal road
  conditions.
real: On 8 January 2026 fires were going at Longwood and Walwa, with a Catastrophic day forecast.
invented: The request, the distance, the breakdown, and all the people and vehicles.
events:
  - {at: 150, text: Sale Command has lost its coolant and pulled over.}
tasks:
  - kind: team
    composition: Rural
    expects: {region: Gippsland, vehicle: Sale Command}
    text: Form a Rural team, with Sale Command and Gippsland as its region.
    hints:
      - F7, then n. On its card, v opens its vehicles. Add Sale Command with a, before anything else. You need not join its crew.
      - Choose the Rural composition. In the list, f then adds the vehicles that are nearest to Sale Command.
  - kind: briefing
    expects:
      {from: Sale, destination: Wodonga, leave_by: '15:00', channel: 227, road_conditions: normal road, least_km: 430}
    text: Write a complete and safe convoy briefing.
    hints:
      - c on the card plans the convoy.
      - The shortest way crosses the Alps, so add legs to towns on your route, such as Pakenham and Seymour.
      - Refuel at one of those towns. In the legs, b puts in breaks.
  - kind: depart
    by: 120
    text: Make the checks, and log your departure.
    hints:
      - k is the checklist, and g logs progress.
  - kind: mishap
    at: 150
    by: 170
    mishap: breakdown
    expects: {vehicle: Sale Command}
    text: Deal with the breakdown.
    hints:
      - m on the card.
