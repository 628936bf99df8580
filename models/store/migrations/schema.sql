-- Made from the migrations by `python -m tests.store.schema`. Do not edit it.

CREATE TABLE alembic_version (
	version_num VARCHAR(32) NOT NULL, 
	CONSTRAINT alembic_version_pkc PRIMARY KEY (version_num)
);

CREATE TABLE attachment (
	id VARCHAR NOT NULL, 
	revision VARCHAR NOT NULL, 
	form VARCHAR NOT NULL, 
	pages INTEGER NOT NULL, 
	data VARCHAR NOT NULL, 
	PRIMARY KEY (id)
);

CREATE TABLE change (
	seq INTEGER NOT NULL, 
	id VARCHAR NOT NULL, 
	site VARCHAR NOT NULL, 
	who VARCHAR NOT NULL, 
	at DATETIME NOT NULL, 
	summary VARCHAR NOT NULL, 
	undoes VARCHAR, 
	final BOOLEAN NOT NULL, 
	about VARCHAR, 
	size INTEGER NOT NULL, 
	PRIMARY KEY (seq), 
	UNIQUE (id)
);

CREATE INDEX ix_change_about ON change (about);

CREATE INDEX ix_change_at ON change (at);

CREATE INDEX ix_change_undoes ON change (undoes);

CREATE TABLE day_note (
	id VARCHAR NOT NULL, 
	revision VARCHAR NOT NULL, 
	day DATE NOT NULL, 
	region VARCHAR NOT NULL, 
	at DATETIME NOT NULL, 
	serial INTEGER NOT NULL, 
	who VARCHAR NOT NULL, 
	text VARCHAR NOT NULL, 
	short INTEGER NOT NULL, 
	PRIMARY KEY (id)
);

CREATE INDEX ix_day_note_day ON day_note (day);

CREATE TABLE deadline (
	id VARCHAR NOT NULL, 
	revision VARCHAR NOT NULL, 
	day DATE NOT NULL, 
	at DATETIME NOT NULL, 
	moved_by VARCHAR NOT NULL, 
	PRIMARY KEY (id)
);

CREATE TABLE decision (
	id VARCHAR NOT NULL, 
	revision VARCHAR NOT NULL, 
	day DATE NOT NULL, 
	region VARCHAR NOT NULL, 
	level INTEGER NOT NULL, 
	hazard VARCHAR NOT NULL, 
	controller VARCHAR NOT NULL, 
	variation VARCHAR NOT NULL, 
	risk VARCHAR NOT NULL, 
	consequence VARCHAR NOT NULL, 
	basis VARCHAR NOT NULL, 
	doctrine VARCHAR NOT NULL, 
	recorded_by VARCHAR NOT NULL, 
	recorded_at DATETIME NOT NULL, 
	edition INTEGER NOT NULL, 
	confirmed_with VARCHAR NOT NULL, 
	confirmed_at DATETIME, 
	teams JSON NOT NULL, 
	PRIMARY KEY (id)
);

CREATE INDEX ix_decision_day ON decision (day);

CREATE TABLE figure (
	id VARCHAR NOT NULL, 
	revision VARCHAR NOT NULL, 
	day DATE NOT NULL, 
	place VARCHAR NOT NULL, 
	hazard VARCHAR NOT NULL, 
	name VARCHAR NOT NULL, 
	rows JSON NOT NULL, 
	source VARCHAR NOT NULL, 
	issued DATETIME NOT NULL, 
	estimated BOOLEAN NOT NULL, 
	typed BOOLEAN NOT NULL, 
	PRIMARY KEY (id)
);

CREATE INDEX ix_figure_day ON figure (day);

CREATE TABLE incident (
	id VARCHAR NOT NULL, 
	revision VARCHAR NOT NULL, 
	name VARCHAR NOT NULL, 
	reported DATETIME NOT NULL, 
	potential VARCHAR NOT NULL, 
	consequence VARCHAR NOT NULL, 
	contain_hours FLOAT NOT NULL, 
	major BOOLEAN NOT NULL, 
	area VARCHAR NOT NULL, 
	situation VARCHAR NOT NULL, 
	strategy VARCHAR NOT NULL, 
	status VARCHAR NOT NULL, 
	contained_at DATETIME, 
	level INTEGER NOT NULL, 
	controller VARCHAR NOT NULL, 
	rank VARCHAR NOT NULL, 
	controller_since DATETIME, 
	at_centre BOOLEAN NOT NULL, 
	point VARCHAR NOT NULL, 
	centre VARCHAR NOT NULL, 
	centre_state VARCHAR NOT NULL, 
	staging VARCHAR NOT NULL, 
	operations_officer VARCHAR NOT NULL, 
	imt_id VARCHAR NOT NULL, 
	divisions JSON NOT NULL, 
	sectors JSON NOT NULL, 
	resources JSON NOT NULL, number VARCHAR DEFAULT '' NOT NULL, location VARCHAR DEFAULT '' NOT NULL, region VARCHAR DEFAULT '' NOT NULL, duplicate_of VARCHAR DEFAULT '' NOT NULL, ics_type INTEGER, escalated_at DATETIME, to_reassess BOOLEAN DEFAULT '0' NOT NULL, 
	PRIMARY KEY (id)
);

CREATE INDEX ix_incident_status ON incident (status);

CREATE TABLE listing (
	id VARCHAR NOT NULL, 
	revision VARCHAR NOT NULL, 
	name VARCHAR NOT NULL, 
	saved DATETIME NOT NULL, 
	imported DATETIME NOT NULL, 
	PRIMARY KEY (id)
);

CREATE TABLE local (
	"key" VARCHAR NOT NULL, 
	value JSON NOT NULL, 
	PRIMARY KEY ("key")
);

CREATE TABLE log_entry (
	id VARCHAR NOT NULL, 
	revision VARCHAR NOT NULL, 
	text VARCHAR NOT NULL, 
	at DATETIME NOT NULL, 
	entered_at DATETIME NOT NULL, 
	"after" INTEGER NOT NULL, 
	who VARCHAR NOT NULL, 
	site VARCHAR NOT NULL, 
	incident_id VARCHAR NOT NULL, 
	team_id VARCHAR NOT NULL, 
	follow_up DATETIME, 
	followed_up BOOLEAN NOT NULL, 
	earlier JSON NOT NULL, 
	PRIMARY KEY (id)
);

CREATE INDEX ix_log_entry_at ON log_entry (at);

CREATE INDEX ix_log_entry_follow_up ON log_entry (follow_up);

CREATE INDEX ix_log_entry_incident_id ON log_entry (incident_id);

CREATE TABLE observation (
	id VARCHAR NOT NULL, 
	revision VARCHAR NOT NULL, 
	day DATE NOT NULL, 
	place VARCHAR NOT NULL, 
	"key" VARCHAR NOT NULL, 
	value VARCHAR NOT NULL, 
	at DATETIME NOT NULL, 
	remark VARCHAR NOT NULL, 
	PRIMARY KEY (id)
);

CREATE INDEX ix_observation_day ON observation (day);

CREATE TABLE outage (
	id VARCHAR NOT NULL, 
	revision VARCHAR NOT NULL, 
	icc VARCHAR NOT NULL, 
	since DATETIME NOT NULL, 
	why VARCHAR NOT NULL, 
	alternative VARCHAR NOT NULL, 
	restored_at DATETIME, 
	PRIMARY KEY (id)
);

CREATE INDEX ix_outage_restored_at ON outage (restored_at);

CREATE TABLE period (
	id VARCHAR NOT NULL, 
	revision VARCHAR NOT NULL, 
	first_day DATE NOT NULL, 
	last_day DATE NOT NULL, 
	sent JSON NOT NULL, 
	sent_at DATETIME, 
	sent_to VARCHAR NOT NULL, 
	declined JSON NOT NULL, 
	PRIMARY KEY (id)
);

CREATE INDEX ix_period_first_day ON period (first_day);

CREATE TABLE person (
	id VARCHAR NOT NULL, 
	revision VARCHAR NOT NULL, 
	member_id VARCHAR NOT NULL, 
	name VARCHAR NOT NULL, 
	agency VARCHAR NOT NULL, 
	home VARCHAR NOT NULL, 
	phone VARCHAR NOT NULL, 
	qualifications JSON NOT NULL, 
	hazards JSON NOT NULL, 
	knows JSON NOT NULL, 
	sample BOOLEAN NOT NULL, email VARCHAR DEFAULT '' NOT NULL, after_hours VARCHAR DEFAULT '' NOT NULL, inactive VARCHAR DEFAULT '' NOT NULL, 
	PRIMARY KEY (id)
);

CREATE INDEX ix_person_member_id ON person (member_id);

CREATE TABLE priority (
	id VARCHAR NOT NULL, 
	revision VARCHAR NOT NULL, 
	day DATE NOT NULL, 
	region VARCHAR NOT NULL, 
	areas JSON NOT NULL, 
	set_by VARCHAR NOT NULL, 
	why VARCHAR NOT NULL, 
	PRIMARY KEY (id)
);

CREATE INDEX ix_priority_day ON priority (day);

CREATE TABLE report (
	id VARCHAR NOT NULL, 
	revision VARCHAR NOT NULL, 
	day DATE NOT NULL, 
	region VARCHAR NOT NULL, 
	level INTEGER NOT NULL, 
	hazard VARCHAR NOT NULL, 
	teams JSON NOT NULL, 
	filled INTEGER NOT NULL, 
	seats INTEGER NOT NULL, 
	short INTEGER NOT NULL, 
	edition INTEGER NOT NULL, 
	serial INTEGER NOT NULL, 
	text VARCHAR NOT NULL, 
	sent BOOLEAN NOT NULL, 
	at DATETIME NOT NULL, 
	known INTEGER NOT NULL, phoned_by VARCHAR DEFAULT '' NOT NULL, details JSON DEFAULT '[]' NOT NULL, 
	PRIMARY KEY (id)
);

CREATE INDEX ix_report_day ON report (day);

CREATE TABLE request (
	id VARCHAR NOT NULL, 
	revision VARCHAR NOT NULL, 
	wanted VARCHAR NOT NULL, 
	teams INTEGER NOT NULL, 
	nature VARCHAR NOT NULL, 
	duration VARCHAR NOT NULL, 
	incident VARCHAR NOT NULL, 
	requesting VARCHAR NOT NULL, 
	supporting VARCHAR NOT NULL, 
	phase VARCHAR NOT NULL, 
	asked_by VARCHAR NOT NULL, 
	at DATETIME NOT NULL, 
	outcome VARCHAR NOT NULL, 
	PRIMARY KEY (id)
);

CREATE INDEX ix_request_outcome ON request (outcome);

CREATE TABLE ruling (
	id VARCHAR NOT NULL, 
	revision VARCHAR NOT NULL, 
	text VARCHAR NOT NULL, 
	PRIMARY KEY (id)
);

CREATE TABLE site (
	id VARCHAR NOT NULL, 
	revision VARCHAR NOT NULL, 
	name VARCHAR NOT NULL, 
	state VARCHAR NOT NULL, 
	officer VARCHAR NOT NULL, 
	region VARCHAR NOT NULL, 
	numbers VARCHAR NOT NULL, 
	switches JSON NOT NULL, 
	sample BOOLEAN NOT NULL, 
	exercise BOOLEAN NOT NULL, 
	shift_start TIME NOT NULL, 
	shift_finish TIME NOT NULL, 
	travel_kmh FLOAT NOT NULL, 
	road_factor FLOAT NOT NULL, 
	stale_hours FLOAT NOT NULL, 
	numbers_by_region BOOLEAN NOT NULL, 
	numbers_restart BOOLEAN NOT NULL, 
	convoy_kmh FLOAT NOT NULL, 
	stint_minutes FLOAT NOT NULL, 
	break_minutes FLOAT NOT NULL, 
	shift_hours FLOAT NOT NULL, 
	rest_hours FLOAT NOT NULL, 
	days_in_a_row INTEGER NOT NULL, 
	nights_in_a_row INTEGER NOT NULL, 
	level_2_ranks VARCHAR NOT NULL, 
	level_3_ranks VARCHAR NOT NULL, 
	local_qualifications JSON NOT NULL, 
	list_stale_days INTEGER NOT NULL, 
	others_due BOOLEAN NOT NULL, 
	relief_lead_minutes FLOAT NOT NULL, phone VARCHAR DEFAULT '' NOT NULL, call_lead_hours FLOAT DEFAULT '2' NOT NULL, wheel_hours FLOAT DEFAULT '10' NOT NULL, convoy_channel VARCHAR DEFAULT '' NOT NULL, convoy_fuel VARCHAR DEFAULT '' NOT NULL, convoy_welfare VARCHAR DEFAULT '' NOT NULL, record_system VARCHAR DEFAULT 'Fireweb' NOT NULL, 
	PRIMARY KEY (id)
);

CREATE TABLE spelling (
	id VARCHAR NOT NULL, 
	revision VARCHAR NOT NULL, 
	"of" VARCHAR NOT NULL, 
	text VARCHAR NOT NULL, 
	means VARCHAR NOT NULL, 
	PRIMARY KEY (id)
);

CREATE INDEX ix_spelling_of ON spelling ("of");

CREATE TABLE tick (
	id VARCHAR NOT NULL, 
	revision VARCHAR NOT NULL, 
	subject VARCHAR NOT NULL, 
	step VARCHAR NOT NULL, 
	who VARCHAR NOT NULL, 
	at DATETIME NOT NULL, 
	told VARCHAR NOT NULL, 
	about VARCHAR NOT NULL, said JSON DEFAULT '{}' NOT NULL, 
	PRIMARY KEY (id)
);

CREATE INDEX ix_tick_subject ON tick (subject);

CREATE TABLE unsettled (
	record_id VARCHAR NOT NULL, 
	kind VARCHAR NOT NULL, 
	spares JSON NOT NULL, 
	aside JSON NOT NULL, 
	needs VARCHAR NOT NULL, 
	waiting INTEGER NOT NULL, 
	PRIMARY KEY (record_id)
);

CREATE INDEX ix_unsettled_needs ON unsettled (needs);

CREATE TABLE vehicle (
	id VARCHAR NOT NULL, 
	revision VARCHAR NOT NULL, 
	unit JSON NOT NULL, 
	PRIMARY KEY (id)
);

CREATE TABLE warning (
	id VARCHAR NOT NULL, 
	revision VARCHAR NOT NULL, 
	title VARCHAR NOT NULL, 
	regions JSON NOT NULL, 
	districts JSON NOT NULL, 
	"where" VARCHAR NOT NULL, 
	text VARCHAR NOT NULL, 
	issued DATETIME NOT NULL, 
	outcome VARCHAR NOT NULL, 
	note VARCHAR NOT NULL, product VARCHAR DEFAULT '' NOT NULL, review VARCHAR DEFAULT '' NOT NULL, is_ending BOOLEAN DEFAULT '0' NOT NULL, from_events BOOLEAN DEFAULT '0' NOT NULL, rated_days JSON DEFAULT '[]' NOT NULL, rated_places JSON DEFAULT '[]' NOT NULL, rated_rows JSON DEFAULT '[]' NOT NULL, expires DATETIME, 
	PRIMARY KEY (id)
);

CREATE INDEX ix_warning_issued ON warning (issued);

CREATE INDEX ix_warning_outcome ON warning (outcome);

CREATE TABLE applicant (
	id VARCHAR NOT NULL, 
	revision VARCHAR NOT NULL, 
	season INTEGER NOT NULL, 
	person_id VARCHAR NOT NULL, 
	local BOOLEAN NOT NULL, 
	qualified JSON NOT NULL, 
	trainee JSON NOT NULL, 
	sign_offs JSON NOT NULL, 
	fmo VARCHAR NOT NULL, 
	fmo_phone VARCHAR NOT NULL, 
	PRIMARY KEY (id), 
	FOREIGN KEY(person_id) REFERENCES person (id)
);

CREATE INDEX ix_applicant_person_id ON applicant (person_id);

CREATE INDEX ix_applicant_season ON applicant (season);

CREATE TABLE availability (
	id VARCHAR NOT NULL, 
	revision VARCHAR NOT NULL, 
	person_id VARCHAR NOT NULL, 
	start DATETIME NOT NULL, 
	"end" DATETIME NOT NULL, 
	available BOOLEAN NOT NULL, 
	only BOOLEAN NOT NULL, 
	note VARCHAR NOT NULL, 
	PRIMARY KEY (id), 
	FOREIGN KEY(person_id) REFERENCES person (id)
);

CREATE INDEX ix_availability_end ON availability ("end");

CREATE INDEX ix_availability_person_id ON availability (person_id);

CREATE TABLE callout (
	id VARCHAR NOT NULL, 
	revision VARCHAR NOT NULL, 
	period_id VARCHAR NOT NULL, 
	name VARCHAR NOT NULL, 
	ordered BOOLEAN NOT NULL, 
	at DATETIME NOT NULL, 
	administrator VARCHAR NOT NULL, 
	administrator_phone VARCHAR NOT NULL, 
	why VARCHAR NOT NULL, 
	report_to VARCHAR NOT NULL, 
	report_at DATETIME, 
	incident_id VARCHAR NOT NULL, 
	command_at DATETIME, 
	first_shift DATE, 
	pre_order JSON NOT NULL, 
	attendees JSON NOT NULL, 
	follow_ups JSON NOT NULL, 
	released_at DATETIME, 
	PRIMARY KEY (id), 
	FOREIGN KEY(period_id) REFERENCES period (id)
);

CREATE INDEX ix_callout_period_id ON callout (period_id);

CREATE TABLE copy (
	id VARCHAR NOT NULL, 
	revision VARCHAR NOT NULL, 
	incident_id VARCHAR NOT NULL, 
	holder VARCHAR NOT NULL, 
	version INTEGER NOT NULL, 
	plan_mark VARCHAR NOT NULL, 
	at DATETIME NOT NULL, 
	serial INTEGER NOT NULL, person VARCHAR DEFAULT '' NOT NULL, 
	PRIMARY KEY (id), 
	FOREIGN KEY(incident_id) REFERENCES incident (id)
);

CREATE INDEX ix_copy_incident_id ON copy (incident_id);

CREATE TABLE duty (
	id VARCHAR NOT NULL, 
	revision VARCHAR NOT NULL, 
	person_id VARCHAR NOT NULL, 
	start DATETIME NOT NULL, 
	"end" DATETIME NOT NULL, 
	what VARCHAR NOT NULL, 
	PRIMARY KEY (id), 
	FOREIGN KEY(person_id) REFERENCES person (id)
);

CREATE INDEX ix_duty_end ON duty ("end");

CREATE INDEX ix_duty_person_id ON duty (person_id);

CREATE TABLE emergency (
	id VARCHAR NOT NULL, 
	revision VARCHAR NOT NULL, 
	period_id VARCHAR NOT NULL, 
	callout_id VARCHAR NOT NULL, 
	at DATETIME NOT NULL, 
	severity VARCHAR NOT NULL, 
	night BOOLEAN NOT NULL, 
	kind VARCHAR NOT NULL, 
	edition INTEGER NOT NULL, 
	commander_approval VARCHAR NOT NULL, 
	administrator_approval VARCHAR NOT NULL, 
	report JSON NOT NULL, 
	closed_at DATETIME, 
	PRIMARY KEY (id), 
	FOREIGN KEY(period_id) REFERENCES period (id)
);

CREATE INDEX ix_emergency_period_id ON emergency (period_id);

CREATE TABLE entry (
	seq INTEGER NOT NULL, 
	id VARCHAR NOT NULL, 
	change_id VARCHAR NOT NULL, 
	kind VARCHAR NOT NULL, 
	record_id VARCHAR NOT NULL, 
	follows JSON NOT NULL, 
	"before" JSON, 
	"after" JSON, 
	spares JSON, 
	withheld BOOLEAN NOT NULL, 
	PRIMARY KEY (seq), 
	FOREIGN KEY(change_id) REFERENCES change (id), 
	UNIQUE (id)
);

CREATE INDEX ix_entry_change_id ON entry (change_id);

CREATE INDEX ix_entry_kind ON entry (kind);

CREATE INDEX ix_entry_record_id ON entry (record_id);

CREATE TABLE imt (
	id VARCHAR NOT NULL, 
	revision VARCHAR NOT NULL, 
	decision_id VARCHAR NOT NULL, 
	day DATE NOT NULL, 
	region VARCHAR NOT NULL, 
	number INTEGER NOT NULL, 
	level INTEGER NOT NULL, 
	composition VARCHAR NOT NULL, 
	posture VARCHAR NOT NULL, 
	icc VARCHAR NOT NULL, 
	footprint VARCHAR NOT NULL, 
	start DATETIME NOT NULL, 
	finish DATETIME NOT NULL, 
	level_3_controller BOOLEAN NOT NULL, 
	aircraft_waived BOOLEAN NOT NULL, 
	hazard VARCHAR NOT NULL, 
	next_shift BOOLEAN NOT NULL, 
	responsible VARCHAR NOT NULL, 
	active_at VARCHAR NOT NULL, 
	taken_by VARCHAR NOT NULL, 
	seat_counts JSON NOT NULL, 
	called_at DATETIME, 
	ended_at DATETIME, 
	edition INTEGER NOT NULL, 
	PRIMARY KEY (id), 
	FOREIGN KEY(decision_id) REFERENCES decision (id)
);

CREATE INDEX ix_imt_day ON imt (day);

CREATE INDEX ix_imt_decision_id ON imt (decision_id);

CREATE TABLE notice (
	id VARCHAR NOT NULL, 
	revision VARCHAR NOT NULL, 
	incident_id VARCHAR NOT NULL, 
	number INTEGER NOT NULL, 
	kind VARCHAR NOT NULL, 
	text VARCHAR NOT NULL, 
	action VARCHAR NOT NULL, 
	until DATETIME, 
	sender VARCHAR NOT NULL, 
	recipients JSON NOT NULL, 
	at DATETIME NOT NULL, 
	version INTEGER NOT NULL, to_everyone BOOLEAN DEFAULT '0' NOT NULL, 
	PRIMARY KEY (id), 
	FOREIGN KEY(incident_id) REFERENCES incident (id)
);

CREATE INDEX ix_notice_incident_id ON notice (incident_id);

CREATE TABLE "plan" (
	id VARCHAR NOT NULL, 
	revision VARCHAR NOT NULL, 
	incident_id VARCHAR NOT NULL, 
	version INTEGER NOT NULL, 
	status VARCHAR NOT NULL, 
	content JSON NOT NULL, 
	authorised_by VARCHAR NOT NULL, 
	authorised_at DATETIME, 
	significant BOOLEAN NOT NULL, printed_number VARCHAR DEFAULT '' NOT NULL, 
	PRIMARY KEY (id), 
	FOREIGN KEY(incident_id) REFERENCES incident (id)
);

CREATE INDEX ix_plan_incident_id ON "plan" (incident_id);

CREATE TABLE post (
	id VARCHAR NOT NULL, 
	revision VARCHAR NOT NULL, 
	period_id VARCHAR NOT NULL, 
	place VARCHAR NOT NULL, 
	person_id VARCHAR, 
	reason VARCHAR NOT NULL, 
	replaces VARCHAR NOT NULL, 
	PRIMARY KEY (id), 
	FOREIGN KEY(period_id) REFERENCES period (id), 
	FOREIGN KEY(person_id) REFERENCES person (id)
);

CREATE INDEX ix_post_period_id ON post (period_id);

CREATE INDEX ix_post_person_id ON post (person_id);

CREATE TABLE team (
	id VARCHAR NOT NULL, 
	revision VARCHAR NOT NULL, 
	kind VARCHAR NOT NULL, 
	region VARCHAR NOT NULL, 
	interstate BOOLEAN NOT NULL, 
	number INTEGER NOT NULL, 
	season INTEGER NOT NULL, 
	name VARCHAR NOT NULL, 
	call_sign VARCHAR NOT NULL, 
	former_names JSON NOT NULL, 
	leader VARCHAR NOT NULL, 
	phone VARCHAR NOT NULL, 
	status VARCHAR NOT NULL, 
	formed_at DATETIME NOT NULL, 
	serial INTEGER NOT NULL, 
	closed_at DATETIME, 
	request_id VARCHAR, 
	local BOOLEAN NOT NULL, 
	composition VARCHAR NOT NULL, 
	units JSON NOT NULL, 
	shift_start DATETIME, 
	shifts INTEGER NOT NULL, 
	unrelieved JSON NOT NULL, 
	relief_from VARCHAR NOT NULL, 
	relief_minutes INTEGER, 
	tours JSON NOT NULL, 
	PRIMARY KEY (id), 
	FOREIGN KEY(request_id) REFERENCES request (id)
);

CREATE INDEX ix_team_closed_at ON team (closed_at);

CREATE INDEX ix_team_status ON team (status);

CREATE TABLE transfer (
	id VARCHAR NOT NULL, 
	revision VARCHAR NOT NULL, 
	incident_id VARCHAR NOT NULL, 
	number INTEGER NOT NULL, 
	level INTEGER NOT NULL, 
	at DATETIME NOT NULL, 
	outgoing VARCHAR NOT NULL, 
	incoming VARCHAR NOT NULL, 
	place VARCHAR NOT NULL, 
	briefing JSON NOT NULL, 
	PRIMARY KEY (id), 
	FOREIGN KEY(incident_id) REFERENCES incident (id)
);

CREATE INDEX ix_transfer_incident_id ON transfer (incident_id);

CREATE TABLE assignment (
	id VARCHAR NOT NULL, 
	revision VARCHAR NOT NULL, 
	team_id VARCHAR NOT NULL, 
	incident_id VARCHAR NOT NULL, 
	sector VARCHAR NOT NULL, 
	PRIMARY KEY (id), 
	FOREIGN KEY(incident_id) REFERENCES incident (id), 
	FOREIGN KEY(team_id) REFERENCES team (id)
);

CREATE INDEX ix_assignment_incident_id ON assignment (incident_id);

CREATE TABLE check_in (
	id VARCHAR NOT NULL, 
	revision VARCHAR NOT NULL, 
	callout_id VARCHAR NOT NULL, 
	person_id VARCHAR NOT NULL, 
	"order" VARCHAR NOT NULL, 
	ready_at DATETIME, 
	arrived_at DATETIME, 
	PRIMARY KEY (id), 
	FOREIGN KEY(callout_id) REFERENCES callout (id), 
	FOREIGN KEY(person_id) REFERENCES person (id)
);

CREATE INDEX ix_check_in_callout_id ON check_in (callout_id);

CREATE INDEX ix_check_in_person_id ON check_in (person_id);

CREATE TABLE convoy (
	id VARCHAR NOT NULL, 
	revision VARCHAR NOT NULL, 
	team_id VARCHAR NOT NULL, 
	number INTEGER NOT NULL, 
	homeward BOOLEAN NOT NULL, 
	"plan" JSON NOT NULL, 
	logged JSON NOT NULL, 
	delay INTEGER NOT NULL, 
	PRIMARY KEY (id), 
	FOREIGN KEY(team_id) REFERENCES team (id)
);

CREATE INDEX ix_convoy_team_id ON convoy (team_id);

CREATE TABLE number (
	id VARCHAR NOT NULL, 
	revision VARCHAR NOT NULL, 
	team_id VARCHAR NOT NULL, 
	number INTEGER NOT NULL, 
	season INTEGER NOT NULL, 
	region VARCHAR NOT NULL, 
	interstate BOOLEAN NOT NULL, 
	by_region BOOLEAN NOT NULL, 
	PRIMARY KEY (id), 
	FOREIGN KEY(team_id) REFERENCES team (id)
);

CREATE INDEX ix_number_season ON number (season);

CREATE TABLE seating (
	id VARCHAR NOT NULL, 
	revision VARCHAR NOT NULL, 
	imt_id VARCHAR NOT NULL, 
	role VARCHAR NOT NULL, 
	person_id VARCHAR NOT NULL, 
	pinned BOOLEAN NOT NULL, 
	contact VARCHAR NOT NULL, 
	stand_in BOOLEAN NOT NULL, 
	arrived_at DATETIME, 
	shared BOOLEAN NOT NULL, 
	remote VARCHAR NOT NULL, 
	excused JSON NOT NULL, 
	reason VARCHAR NOT NULL, takes_over_at DATETIME, relieves_id VARCHAR DEFAULT '' NOT NULL, acting_id VARCHAR DEFAULT '' NOT NULL, acting_from DATETIME, acting_until DATETIME, 
	PRIMARY KEY (id), 
	FOREIGN KEY(imt_id) REFERENCES imt (id), 
	FOREIGN KEY(person_id) REFERENCES person (id)
);

CREATE INDEX ix_seating_imt_id ON seating (imt_id);

CREATE INDEX ix_seating_person_id ON seating (person_id);

CREATE TABLE team_event (
	id VARCHAR NOT NULL, 
	revision VARCHAR NOT NULL, 
	team_id VARCHAR NOT NULL, 
	number INTEGER NOT NULL, 
	at DATETIME NOT NULL, 
	who VARCHAR NOT NULL, 
	text VARCHAR NOT NULL, 
	mishap VARCHAR NOT NULL, follow_up VARCHAR DEFAULT '' NOT NULL, topic VARCHAR DEFAULT '' NOT NULL, 
	PRIMARY KEY (id), 
	FOREIGN KEY(team_id) REFERENCES team (id)
);

CREATE INDEX ix_team_event_team_id ON team_event (team_id);

CREATE TRIGGER change_no_update BEFORE UPDATE ON "change"  BEGIN SELECT RAISE(ABORT, 'the journal is never changed'); END;

CREATE TRIGGER change_no_delete BEFORE DELETE ON "change"  BEGIN SELECT RAISE(ABORT, 'the journal is never changed'); END;

CREATE TRIGGER entry_no_update BEFORE UPDATE ON "entry" WHEN NOT OLD.withheld OR NEW.withheld BEGIN SELECT RAISE(ABORT, 'the journal is never changed'); END;

CREATE TRIGGER entry_no_delete BEFORE DELETE ON "entry"  BEGIN SELECT RAISE(ABORT, 'the journal is never changed'); END;

CREATE TRIGGER plan_frozen BEFORE UPDATE OF content, version, incident_id, authorised_by, authorised_at ON "plan" WHEN OLD.status != 'draft' AND NOT EXISTS (SELECT 1 FROM local WHERE key = 'merging') BEGIN SELECT RAISE(ABORT, 'an authorised plan is never changed'); END;

CREATE TRIGGER plan_stays_authorised BEFORE UPDATE OF status ON "plan" WHEN NEW.status = 'draft' AND OLD.status != 'draft' AND NOT EXISTS (SELECT 1 FROM local WHERE key = 'merging') BEGIN SELECT RAISE(ABORT, 'an authorised plan is never changed'); END;

CREATE TRIGGER plan_one_current BEFORE UPDATE OF status ON "plan" WHEN NEW.status = 'current' AND OLD.status != 'current' AND NOT EXISTS (SELECT 1 FROM local WHERE key = 'merging') AND EXISTS (SELECT 1 FROM "plan" WHERE incident_id = NEW.incident_id AND status = 'current') BEGIN SELECT RAISE(ABORT, 'one plan is current'); END;

CREATE TRIGGER plan_kept BEFORE DELETE ON "plan" WHEN OLD.status != 'draft' AND NOT EXISTS (SELECT 1 FROM local WHERE key = 'merging') BEGIN SELECT RAISE(ABORT, 'an authorised plan is never changed'); END;

CREATE TABLE call (
	id VARCHAR NOT NULL, 
	revision VARCHAR NOT NULL, 
	mark VARCHAR NOT NULL, 
	source VARCHAR NOT NULL, 
	region VARCHAR NOT NULL, 
	person_id VARCHAR NOT NULL, 
	who VARCHAR NOT NULL, 
	day DATE NOT NULL, 
	outcome VARCHAR NOT NULL, 
	instructions JSON NOT NULL, 
	ends DATETIME, 
	until DATETIME, 
	follows JSON NOT NULL, 
	at DATETIME NOT NULL, 
	PRIMARY KEY (id)
);

CREATE INDEX ix_call_day ON call (day);

CREATE INDEX ix_call_person_id ON call (person_id);

CREATE INDEX ix_call_ends ON call (ends);

CREATE TABLE contact (
	id VARCHAR NOT NULL, 
	revision VARCHAR NOT NULL, 
	role VARCHAR NOT NULL, 
	name VARCHAR NOT NULL, 
	region VARCHAR NOT NULL, 
	agency VARCHAR NOT NULL, 
	phone VARCHAR NOT NULL, 
	email VARCHAR NOT NULL, 
	PRIMARY KEY (id)
);

CREATE TABLE staff_request (
	id VARCHAR NOT NULL, 
	revision VARCHAR NOT NULL, 
	region VARCHAR NOT NULL, 
	seat_id VARCHAR NOT NULL, 
	title VARCHAR NOT NULL, 
	team VARCHAR NOT NULL, 
	"to" VARCHAR NOT NULL, 
	spoke_to VARCHAR NOT NULL, 
	status VARCHAR NOT NULL, 
	named VARCHAR NOT NULL, 
	day DATE NOT NULL, 
	at DATETIME NOT NULL, 
	answer_by DATETIME NOT NULL, 
	PRIMARY KEY (id)
);

CREATE INDEX ix_staff_request_day ON staff_request (day);

CREATE TABLE events_list (
	id VARCHAR NOT NULL, 
	revision VARCHAR NOT NULL, 
	issued DATETIME NOT NULL, 
	warning_ids JSON NOT NULL, 
	community JSON NOT NULL, 
	PRIMARY KEY (id)
);

CREATE TABLE drive_time (
	id VARCHAR NOT NULL, 
	revision VARCHAR NOT NULL, 
	start VARCHAR NOT NULL, 
	"end" VARCHAR NOT NULL, 
	source VARCHAR NOT NULL, 
	minutes INTEGER NOT NULL, 
	km FLOAT, 
	PRIMARY KEY (id)
);

CREATE TABLE road_closure (
	id VARCHAR NOT NULL, 
	revision VARCHAR NOT NULL, 
	road VARCHAR NOT NULL, 
	start VARCHAR NOT NULL, 
	"end" VARCHAR NOT NULL, 
	why VARCHAR NOT NULL, 
	at DATETIME NOT NULL, 
	PRIMARY KEY (id)
);

CREATE TABLE left_behind (
	id VARCHAR NOT NULL, 
	revision VARCHAR NOT NULL, 
	team_id VARCHAR NOT NULL, 
	"where" VARCHAR NOT NULL, 
	outcome VARCHAR NOT NULL, 
	unit JSON NOT NULL, 
	at DATETIME NOT NULL, 
	PRIMARY KEY (id)
);

INSERT INTO alembic_version VALUES ('0012');
