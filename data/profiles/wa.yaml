name: Western Australia
timezone: Australia/Perth
month_first: no
procedures: [strike-teams, incidents]
