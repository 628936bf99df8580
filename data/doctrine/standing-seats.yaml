# The positions of a standing Type 3 team (Central Utah Type 3 SOP, section VI).
# `local` marks a position whose qualification each site determines; `qualified_by` is then the recommendation.
# `task_books` are other qualifications that a trainee in the position may be working towards.
# `section` only places it on a plan's chart, as is usual in ICS; the procedure does not say.

clause: VI
commander: commander

qualifications:  # by code, each with other ways that people's lists name it
  ICT3: [Incident Commander Type 3, Type 3 Incident Commander]
  SOF3: [Safety Officer Type 3]
  OPS3: [OSC3, Operations Section Chief Type 3]
  DIVS: [Division Supervisor, Division Group Supervisor]
  TFLD: [Task Force Leader]
  PIO3: [Public Information Officer Type 3]
  LSC3: [Logistics Section Chief Type 3]
  PSC3: [Planning Section Chief Type 3]
  FSC3: [Finance Section Chief Type 3]
  COML: [Communications Unit Leader]
  Local Comm Tech: []
  EMT: [EMTF, EMTB, Fireline EMT, EMT Basic]
  AEMT: [AEMF, Advanced EMT]
  Paramedic: [EMTP, EMPF]
  MEDL: [Medical Unit Leader]
  GISS: [GIS Specialist]
  AOBD: [Air Operations Branch Director]
  ASGS: [Air Support Group Supervisor]

positions:
  commander: {title: Incident Commander, qualified_by: [ICT3]}
  safety: {title: Safety, qualified_by: [SOF3]}
  operations: {title: Operations, section: Operations, qualified_by: [OPS3], task_books: [DIVS, ICT3]}
  division: {title: Division, section: Operations, seats: 2, qualified_by: [TFLD]}
  information: {title: Information, qualified_by: [PIO3], local: yes}
  logistics: {title: Logistics, section: Logistics, qualified_by: [LSC3]}
  plans: {title: Plans, section: Plans, qualified_by: [PSC3]}
  finance: {title: Finance, section: Finance, qualified_by: [FSC3]}
  communications: {title: Communications, section: Logistics, qualified_by: [COML, Local Comm Tech]}
  emt: {title: Fireline EMT, section: Logistics, core: no, qualified_by: [EMT, AEMT, Paramedic]}
  medical: {title: Medical Unit Leader, section: Logistics, core: no, qualified_by: [MEDL]}
  gis: {title: GIS Specialist, section: Plans, core: no, qualified_by: [GISS], local: yes}
  aviation: {title: Aviation Liaison, section: Operations, core: no, qualified_by: [AOBD, ASGS], local: yes}
