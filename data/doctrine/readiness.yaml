# Incident management team readiness: the procedure's deadlines, Schedule 2 and Table 8.
# Schedule 1 is in readiness-hazards.yaml and Schedule 3 in readiness-seats.yaml.
# docs/doctrine.md explains the format. `reading` marks DutyDesk's reading of an open point.

procedure:
  cite: JSOP 02.03
  title: Incident Management Team Readiness Arrangements
  publisher: Emergency Management Victoria
  state: VIC
  version: 19.0
  effective: 2024-11-01
  review_by: 2025-08-31  # the procedure gives only the month

regional_return: {clause: 7.2, at: 17:00}  # on the day before
state_summary: {clause: 7.4, at: 18:00}
reach: {clause: 3.2.2 and 5.3.2, minutes: 60}  # for a Formed or Mobile seat

clauses:
  highest_hazard: 2.5
  agency_levels: 2.1.1
  placement: 2.4
  variation: 2.7 and 7.2.2
  confirmation: 2.3
  changed_forecast: 7.5
  shortfall: 4.7
  step_up: 3.1.1
  regional_priority: 1.2
  state_priority: 1.3
  active_imt: 2.6
  call_in: 3.2.2
  composition: 4.3
  expertise: 4.4
  sharing: 4.5
  remote: 4.6
  other_regions: 5.1
  responsible: 5.2
  contact_list: 5.6
  unserviceable: 6.3
  deactivation: 8.1
  scale_down: 8.2

return_steps:
  entered: {text: "Entered in {system}, with any Mobile IMTs", clause: "5.5, 7.2"}
  rct: {text: Arrangements and variations passed on, clause: 7.3, tell: the Regional Control Team}
  remt: {text: Arrangements passed on, clause: 7.3, tell: the Regional Emergency Management Team}
summary_steps:
  given: {text: Summary given, clause: 7.4, tell: the State Response Controller}
outage_steps:
  region: {text: Host agency reports it at once, clause: 6.3, tell: the Regional Controller}
  continuity: {text: The centre's Business Continuity Plan is considered, clause: 6.3.1}
  state: {text: Regional Controller reports it and the alternative, clause: 6.3.1, tell: the State Response Controller}

agency_levels:  # the notes in Schedule 2's first two columns
  1: the control agency's own arrangements
  2: enhanced regional agency command

baselines:
  Table 5:  # bushfire
    Barwon South West:
      3: [core positioned]
      4: [core positioned, core formed]
      5: [full positioned, core formed, core formed]
    Grampians:
      3: [core positioned]
      4: [core positioned, core formed]
      5: [full positioned, core formed, core formed]
    Loddon Mallee:
      3: [core positioned]
      4: [core positioned, core formed]
      5: [full positioned, core formed, core formed]
    Hume:
      3: [core positioned]
      4: [core positioned, core formed]
      5: [full positioned, core formed, core formed, core formed]
    North West Metro:
      3: [core positioned]
      4: [core positioned]
      5: [full positioned]
    Eastern Metro:
      3: [core positioned]
      4: [core positioned, core formed]
      5: [full positioned, core formed]
    Southern Metro:
      3: [core positioned]
      4: [core positioned]
      5: [full positioned]
    Gippsland:
      3: [core positioned]
      4: [core positioned, core formed]
      5: [full positioned, core formed, core formed]
  Table 6:  # storm, flood and landslide
    Barwon South West:
      3: [core positioned]
      4: [core-to-full positioned, core mobile]
      5: [full positioned, core mobile]
    Grampians:
      3: [core positioned]
      4: [core-to-full positioned]
      5: [full positioned]
    Loddon Mallee:
      3: [core positioned]
      4: [core-to-full positioned]
      5: [full positioned, core mobile]
    Hume:
      3: [core positioned]
      4: [core-to-full positioned, core mobile]
      5: [full positioned, core mobile]
    North West Metro:
      3: [core positioned]
      4: [core-to-full positioned]
      5: [full positioned]
    Eastern Metro:
      3: [core positioned]
      4: [core-to-full positioned]
      5: [full positioned]
    Southern Metro:
      3: [core positioned]
      4: [core-to-full positioned]
      5: [full positioned]
    Gippsland:
      3: [core positioned]
      4: [core-to-full positioned, core mobile]
      5: [full positioned, core mobile]

state_mobile:
  clause: Table 7
  reading: regions count at a level or above, and the greatest result stands
  composition: core  # until the State Response Controller makes them Full
  teams:  # by number of regions, then level; the last row is "or more"
    2: {3: 0, 4: 0, 5: 1}
    3: {3: 0, 4: 1, 5: 1}
    4: {3: 1, 4: 1, 5: 2}
    5: {3: 1, 4: 2, 5: 2}

centres:
  clause: Table 8
  # The order is a site setting, not doctrine: a new team is offered the first free centre that can staff it.
  regions:
    Barwon South West: [Geelong, Warrnambool, Colac, Heywood]
    Grampians: [Ballarat, Horsham, Ararat]
    Loddon Mallee: [Bendigo, Gisborne, Mildura, Swan Hill]
    Hume: [Benalla, Wangaratta, Shepparton, Seymour, Wodonga, Mansfield, Alexandra, Ovens, Tallangatta, Corryong]
    North West Metro: [Sunshine]
    Eastern Metro: [Ferntree Gully, Woori Yallock]
    Southern Metro: [Dandenong]
    Gippsland: [Warragul, Bairnsdale, Heyfield, Orbost, Erica, Noojee, Swifts Creek, Bendoc]
  state_first: [Sunshine, Dandenong, Ferntree Gully]  # a site setting: where state Mobile IMTs gather
