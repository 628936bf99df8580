name: Utah
timezone: America/Denver
month_first: yes
procedures: [standing-teams, incidents]
