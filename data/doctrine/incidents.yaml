# Escalating an incident (QFRS IMS 2.3) and planning for it (JSOP 03.03), put in our own words.
# docs/doctrine.md has the readings.
escalation:
  procedure:
    cite: QFRS IMS 2.3
    title: Escalation of an Incident
    publisher: Queensland Fire and Rescue Service
    state: QLD
    version: 3.0
    effective: 2010-05-01
  clauses:
    arrival: 3.2(b)
    handover: 3.2(c)
    keep_control: 3.2(f)
    consult: 3.3(b)
    operations_officer: 3.3(c)
    staging: 3.3(g)
    divisions: 3.4(c)
    operational: 3.4(d)
  levels:
    1:
      told:
        centre: {text: New controller and place of control passed on, clause: 3.2(d), tell: the communication centre}
        personnel: {text: New controller and place of control passed on, clause: 3.2(d), tell: everyone at the incident}
    2:
      clause: 3.3(a)
      ranks: [Senior Urban Officer, Senior Rural Operations Officer]  # Queensland's; elsewhere a site setting
      steps:
        information: {text: "The resource summary, the record of who is where, and the options analysis are at the centre", clause: 3.3(f)}
        command: {text: All regional resources are under the region's commander, clause: 3.1(c)}
      told:
        centre: {text: Situation report sent, clause: 3.3(h), tell: the communication centre}
        personnel: {text: Transfer of control passed on, clause: 3.3(h), tell: everyone at the incident}
    3:
      clause: 3.4(a)
      ranks: [Assistant Commissioner]
      steps:
        duties: {text: Suspending non-essential regional duties is considered, clause: 3.4(a)}
        operations: {text: The Operations Officer works in the centre, clause: 3.4(c)}
        regional: {text: Regional operations coordination centre established, clause: 3.4(g)}
        state: {text: State operations coordination centre established, clause: 3.4(g)}
        command: {text: All regional resources are under the region's commander, clause: 3.1(c)}
      told:
        centre: {text: Situation report sent, clause: 3.4(f), tell: the communication centre}
        personnel: {text: Transfer of control passed on, clause: 3.4(f), tell: everyone at the incident}

planning:
  procedure:
    cite: JSOP 03.03
    title: Incident Action Planning
    publisher: Emergency Management Victoria
    state: VIC
    effective: 2017-10-01
    review_by: 2020-09-30  # the procedure gives only the month
  hours: 4  # to contain, for a log entry to do; and from the report, for the Summary
  reading: clauses 1.3 and 1.4 overlap, and the stricter applies
  clauses:
    log_entry: 1.3
    summary: 1.4.1
    full: 1.4.2
    shift_plan: 1.4.3
    priorities: 2.1
    options: 2.3.3
    content: 3.1
    authorise: 4.1
    one_current: 4.2
    distribute: 5.1
    changes: 6
  priorities:  # Victoria's emergency management priorities, in order
    - Life, and relief of suffering
    - Community information and warnings
    - Critical infrastructure
    - Primary residences
    - Livelihoods
    - Environment and conservation
  considerations:
    local: {text: "Local knowledge, local plans and site expertise", clause: 2.3.1}
    preparedness: {text: Community preparedness plans, clause: 2.3.2}
    options: {text: An options analysis, clause: 2.3.3}
    input: {text: "Safety Officer's, controllers' and commanders' input", clause: 2.3.4}
    threats: {text: Threats to communities, clause: 2.3.5}
    plans: {text: "The incident's other plans, such as traffic and evacuation", clause: 2.3.6}
    refuges: {text: Community safety options that may be threatened, clause: 2.3.7}
    vulnerable: {text: Vulnerable people and facilities, clause: 2.3.8}
    environment: {text: Environmental conditions, clause: 2.3.9}
    resources: {text: Resources available or expected, clause: 2.3.10}
  line_of_control:  # 5.2
    - Incident Emergency Management Team
    - Regional Emergency Management Team
    - State Emergency Management Team
  notices: [Briefing, Field Information Update, Red Flag Warning]
  statements:  # printed in every plan, at a site that follows the procedure named
    - procedure: standing-teams
      heading: Conduct
      source: Central Utah Type 3 SOP App. E
      text: >-
        Everyone here is owed a workplace free of intimidation, hostility and offense. Sexual harassment is never
        accepted, and nor is discrimination by age, sex, race or color, national origin, religion or disability.
        Supervisors make sure that their people understand this. The Incident Commander has every complaint
        investigated, as discreetly as finding the facts allows. Post this, and say it at briefings.
