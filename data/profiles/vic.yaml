name: Victoria
timezone: Australia/Melbourne
month_first: no
procedures: [readiness, strike-teams, incidents]
postcode_digit: 3
metropolitan_regions: [North West Metro, Eastern Metro, Southern Metro]
country_regions: [Barwon South West, Grampians, Loddon Mallee, Hume, Gippsland]
