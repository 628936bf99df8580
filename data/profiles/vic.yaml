name: Victoria
timezone: Australia/Melbourne
month_first: no
procedures: [readiness, strike-teams, incidents]
