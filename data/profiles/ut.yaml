name: Utah
timezone: America/Denver
month_first: yes
procedures: [standing-teams, incidents]
paper: us-letter
postcode_digit: 8
country_regions: [Central Utah]
regions_confirmed: no
terms:  # ICS words for the labels of the borrowed incident procedures
  Controller: Commander
  controller: commander
  Operations Officer: Operations Section Chief
  State priority: Priority
  IAP Summary: written action plan
