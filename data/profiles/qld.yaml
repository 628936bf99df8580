name: Queensland
timezone: Australia/Brisbane
month_first: no
procedures: [strike-teams, incidents]
