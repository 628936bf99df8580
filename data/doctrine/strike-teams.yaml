# Strike teams and task forces (DFES SOP 3.2.11), put in our own words. docs/doctrine.md has the readings.
procedure:
  cite: DFES SOP 3.2.11
  title: Strike Team / Task Force Resources
  publisher: Department of Fire and Emergency Services, Western Australia
  state: WA
  version: 1.0
  effective: 2018-02-01  # the procedure gives only the months
  review_by: 2020-02-29

clauses:
  local: 1
  kinds: 2
  request: 3
  additional: 4
  compositions: 5
  assembly: 6
  naming: 7
  call_sign: 8
  communications: 9
  travelling: 10
  briefing: 11
  relief: 12

naming:
  reading: the examples are followed, where clause 7's format line has another order
  kinds: {strike-team: Strike Team, task-force: Task Force}
  name: "{kind} {region} {number}"
  call_sign: "{kind} Leader {region} {number}"
  digits: 3
  restart_month: 7  # a reading: the sequence starts again each 1 July, unless the site says never

phases:
  escalation: With no IMT working yet, resources go direct from station, the nearest suitable first.
  resource-management: Once an IMT is working, resources may not be the nearest, so that cover is kept.

# `group` is what "the same type" means in clause 2 (a reading). The leader's vehicle belongs to none.
types:
  AO/DO: {group: leader, spellings: [AO, DO, Area Officer, District Officer]}
  CESM: {group: leader, spellings: [CESM/AO/DO, Community Emergency Services Manager]}
  Pump: {group: appliances, spellings: [Pumps, Pumper, Urban Pump]}
  Light Tanker: {group: appliances, spellings: [LT, Light Tankers]}
  "2.4": {group: appliances, spellings: [2.4 Tanker, 2.4C, 2.4C Tanker, 2.4D, 2.4R, 2.4 Rural, 2.4B, 2.4 Broadacre]}
  "3.4": {group: appliances, spellings: [3.4 Tanker, 3.4C, 3.4C Tanker, 3.4D, 3.4R, 3.4 Rural]}
  "4.4": {group: appliances, spellings: [4.4 Tanker, 4.4R, 4.4 Rural, 4.4B, 4.4 Broadacre]}
  3.4U: {group: appliances, spellings: [3.4 Urban]}
  HSR: {group: appliances}
  12.2 BWT: {group: appliances, spellings: ["12.2", BWT, Bulk Water, Bulk Water Tanker, BWT 12.2, 12.2 Bulk Water Tanker]}
  General Rescue: {group: appliances, spellings: [GRV, General Rescue Vehicle]}
  ICV: {group: appliances, spellings: [Incident Control Vehicle]}
  # Not in any recommended composition:
  "1.4": {group: appliances, spellings: [1.4 Tanker]}
  Other appliance: {group: appliances, spellings: [Appliance, Tanker, Heavy Tanker, Medium Tanker, ULT, Ultra Light Tanker, Slip-on, Big Fill]}
  Command vehicle: {group: leader, spellings: [Command, FCV, Leader]}
  Crew: {group: crews, spellings: [Hand Crew, Ground Crew]}
  Machinery: {group: machinery, spellings: [Dozer, Bulldozer, Grader, Loader, Excavator, Plant]}

compositions:
  Urban:
    - {count: 1, of: [AO/DO]}
    - {count: 3, of: [Pump]}
    - {count: 3, of: [Light Tanker]}
    - {count: 1, of: [2.4, 3.4]}
  RUI 1:
    - &leader {count: 1, of: [CESM, AO/DO]}
    - {count: 3, of: [2.4, 3.4, 4.4]}
    - {count: 2, of: [HSR, 3.4U]}
    - {count: 1, of: [12.2 BWT]}
  RUI 2:
    - {count: 1, of: [AO/DO]}
    - {count: 3, of: [Pump]}
    - {count: 3, of: [Light Tanker]}
    - {count: 1, of: [12.2 BWT]}
  Rural:
    - *leader
    - {count: 3, of: [2.4, 3.4, 4.4]}
    - {count: 3, of: [Light Tanker]}
    - {count: 1, of: [12.2 BWT]}
  Natural hazards:
    - *leader
    - {count: 6, of: [General Rescue]}
  Incident support:
    - *leader
    - {count: 2, of: [ICV]}
    - {count: 3, of: [12.2 BWT]}

before_departure:
  assembly: {text: Members know the assembly area, clause: 6}
  briefing: {text: SMEACS and convoy briefing given, clause: 6 and 11}
  next-of-kin: {text: Members have confirmed their next-of-kin details, clause: 6}
  prestart: {text: Operational prestart done, clause: 6}
  payment: {text: Card or other means to pay for welfare, clause: 5}
  tabard: {text: Leader has the tabard, clause: 8}
  vehicle: {text: "Leader has a separate vehicle, with its magnetic sign if there is one", clause: 8}
  radio: {text: Radio check with every crew, clause: 9}

briefing:  # clause 11
  depart: Departure time
  destination: Destination
  eta: Estimated time of arrival
  route: Route to be taken
  stops: Stopping points and length of stops
  driver_changes: Driver change overs
  welfare: Team welfare (food/accommodation)
  fuel: Fuel
  order: Order of vehicle procession
  channel: Convoy communication channel
  road_conditions: Road conditions

driving: The leader and every driver answer for safe driving. Leave room for others to overtake if the convoy is below the speed limit.
radio: The leader calls every crew before arriving and on leaving. At the incident, use only its communications plan.

mishaps:
  breakdown:
    title: Breakdown
    briefly: Call the leader, who contacts ComCen/MOC/ROC for help.
    steps:
      crew: {text: Leader contacts the affected crew, clause: 10}
      centre: {text: "Leader contacts the centre, which arranges help", clause: 10, tell: &centre ComCen/MOC/ROC}
  incident:
    title: Incident met on the way
    briefly: If no service is there, a qualified officer takes control and tells ComCen/MOC/ROC. Help within your scope, hand over, and go on.
    steps:
      control: {text: "If no service is there, a qualified officer takes control", clause: 10}
      centre: {text: That officer reports what is being done, clause: 10, tell: *centre}
      assist: {text: Crews help within their scope until a local response comes, clause: 10}
      hand-over: {text: "Hand over, and go on to the first incident", clause: 10}
  minor-crash:
    title: Crash, minor damage only
    briefly: Give help and exchange particulars before going on. The leader tells ComCen/MOC/ROC.
    steps:
      centre: &crash {text: Leader reports the crash, clause: 10, tell: *centre}
      assist: &assist {text: The crew involved gives any help needed, clause: 10}
      particulars: {text: Particulars are exchanged before going on, clause: 10}
  serious-crash:
    title: Crash, injury or major damage
    briefly: Give help. That crew and appliance stay at the scene. The leader tells ComCen/MOC/ROC.
    vehicle_stays: yes
    steps:
      centre: *crash
      assist: *assist
      remain: {text: That crew and appliance stay at the scene, clause: 10}
  leader:
    title: Leader unable to go on
    briefly: The next most senior member calls the MOC/ROC for direction.
    new_leader: yes
    steps:
      centre: {text: Next most senior member reports and seeks direction, clause: 10, tell: MOC/ROC}
      local: {text: Whoever now leads asks for local help, clause: 10}
      resume: {text: "If told to and able, go on with the other appliances", clause: 10}

relief:
  volunteer: the IMT, consulting the ROC/MOC, and the local government's Chief Bush Fire Control Officer if needed
  career: the IMT, consulting the ROC/MOC or the Communications Centre Supervisor, or both
  steps:
    asked: {text: "Relief asked for, in time to prepare and travel", clause: 12, tell: the IMT}
    left: {text: Relief has set out, clause: 12}
  recording: Enter the changeover in WebEOC IRMS too, where it is in use.
