name: Utah
timezone: America/Denver
month_first: yes
procedures: [standing-teams, incidents]
paper: us-letter
postcode_digit: 8
country_regions: [Central Utah]
regions_confirmed: no
