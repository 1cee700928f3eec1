BEGIN TRANSACTION;
CREATE TABLE alerts (
	as_of DATE NOT NULL, 
	run_id TEXT NOT NULL, 
	subject_id TEXT, 
	location_id TEXT, 
	kind TEXT, 
	message TEXT
);
INSERT INTO "alerts" VALUES('2026-03-02','c390b5904ee7','T-1001',NULL,'past_limit','It probably reached its limit by 2026-01-16: visit it, enter a missing ticket, or close the site.');
INSERT INTO "alerts" VALUES('2026-03-02','c390b5904ee7','FLT-10004','main','lead_time_differs','Supplier V-102 quotes 30 days, but after 3 orders the plan expects 41, and at times 47.');
INSERT INTO "alerts" VALUES('2026-03-02','c390b5904ee7','FLT-10004','north','lead_time_differs','Supplier V-102 quotes 30 days, but after 3 orders the plan expects 41, and at times 47.');
INSERT INTO "alerts" VALUES('2026-03-03','e4c5ce810cb9','T-1001',NULL,'past_limit','It probably reached its limit by 2026-01-21: visit it, enter a missing ticket, or close the site.');
INSERT INTO "alerts" VALUES('2026-03-03','e4c5ce810cb9','FLT-10004','main','lead_time_differs','Supplier V-102 quotes 30 days, but after 3 orders the plan expects 41, and at times 47.');
INSERT INTO "alerts" VALUES('2026-03-03','e4c5ce810cb9','FLT-10004','north','lead_time_differs','Supplier V-102 quotes 30 days, but after 3 orders the plan expects 41, and at times 47.');
CREATE TABLE backtests (
	starts_on DATE, 
	ends_on DATE, 
	part TEXT, 
	segment_by TEXT, 
	segment TEXT, 
	measure TEXT, 
	subjects BIGINT, 
	promised DOUBLE, 
	planned DOUBLE, 
	actual DOUBLE, 
	simple_rule DOUBLE, 
	saving_on_actual DOUBLE, 
	saving_on_actual_low DOUBLE, 
	saving_on_actual_high DOUBLE, 
	saving_on_rule DOUBLE, 
	saving_on_rule_low DOUBLE, 
	saving_on_rule_high DOUBLE
);
CREATE TABLE data_issues (
	as_of DATE NOT NULL, 
	run_id TEXT NOT NULL, 
	table_name TEXT, 
	row_key TEXT, 
	rule TEXT, 
	action TEXT, 
	message TEXT, 
	subject_id TEXT
);
INSERT INTO "data_issues" VALUES('2026-03-02','c390b5904ee7','demand','item_id=NO-SUCH-ITEM, location_id=main, date=2026-02-02, quantity=1','unknown_item','set_aside','There is no such item.','NO-SUCH-ITEM');
INSERT INTO "data_issues" VALUES('2026-03-02','c390b5904ee7','demand','item_id=VLV-10003, location_id=main, date=2025-11-21, order_id=SO-1890119, quantity=36','special','set_aside','A special order is no stock demand.','VLV-10003');
INSERT INTO "data_issues" VALUES('2026-03-03','e4c5ce810cb9','demand','item_id=NO-SUCH-ITEM, location_id=main, date=2026-02-02, quantity=1','unknown_item','set_aside','There is no such item.','NO-SUCH-ITEM');
INSERT INTO "data_issues" VALUES('2026-03-03','e4c5ce810cb9','demand','item_id=VLV-10003, location_id=main, date=2025-11-21, order_id=SO-1890119, quantity=36','special','set_aside','A special order is no stock demand.','VLV-10003');
CREATE TABLE forecasts (
	as_of DATE NOT NULL, 
	run_id TEXT NOT NULL, 
	item_id TEXT, 
	location_id TEXT, 
	period_start DATE, 
	quantity DOUBLE
);
INSERT INTO "forecasts" VALUES('2026-03-02','c390b5904ee7','BRG-10002','main','2026-03-02',2.60832758865213198973e+00);
INSERT INTO "forecasts" VALUES('2026-03-02','c390b5904ee7','BRG-10002','main','2026-03-09',2.60832758865213198973e+00);
INSERT INTO "forecasts" VALUES('2026-03-02','c390b5904ee7','BRG-10002','main','2026-03-16',2.60832758865213198973e+00);
INSERT INTO "forecasts" VALUES('2026-03-02','c390b5904ee7','BRG-10002','main','2026-03-23',2.60832758865213198973e+00);
INSERT INTO "forecasts" VALUES('2026-03-02','c390b5904ee7','BRG-10002','main','2026-03-30',2.60832758865213198973e+00);
INSERT INTO "forecasts" VALUES('2026-03-02','c390b5904ee7','BRG-10002','main','2026-04-06',2.60832758865213198973e+00);
INSERT INTO "forecasts" VALUES('2026-03-02','c390b5904ee7','BRG-10002','main','2026-04-13',2.60832758865213198973e+00);
INSERT INTO "forecasts" VALUES('2026-03-02','c390b5904ee7','BRG-10002','main','2026-04-20',2.60832758865213198973e+00);
INSERT INTO "forecasts" VALUES('2026-03-02','c390b5904ee7','BRG-10006','main','2026-03-02',9.20972674289687320836e-01);
INSERT INTO "forecasts" VALUES('2026-03-02','c390b5904ee7','BRG-10006','main','2026-03-09',9.20972674289687320836e-01);
INSERT INTO "forecasts" VALUES('2026-03-02','c390b5904ee7','BRG-10006','main','2026-03-16',9.20972674289687320836e-01);
INSERT INTO "forecasts" VALUES('2026-03-02','c390b5904ee7','BRG-10006','main','2026-03-23',9.20972674289687320836e-01);
INSERT INTO "forecasts" VALUES('2026-03-02','c390b5904ee7','BRG-10006','main','2026-03-30',9.20972674289687320836e-01);
INSERT INTO "forecasts" VALUES('2026-03-02','c390b5904ee7','BRG-10006','main','2026-04-06',9.20972674289687320836e-01);
INSERT INTO "forecasts" VALUES('2026-03-02','c390b5904ee7','BRG-10006','main','2026-04-13',9.20972674289687320836e-01);
INSERT INTO "forecasts" VALUES('2026-03-02','c390b5904ee7','BRG-10006','main','2026-04-20',9.20972674289687320836e-01);
INSERT INTO "forecasts" VALUES('2026-03-02','c390b5904ee7','BRG-10006','main','2026-04-27',9.20972674289687320836e-01);
INSERT INTO "forecasts" VALUES('2026-03-02','c390b5904ee7','BRG-10006','main','2026-05-04',9.20972674289687320836e-01);
INSERT INTO "forecasts" VALUES('2026-03-02','c390b5904ee7','ELC-10008','main','2026-03-02',2.82253563042933031113e+00);
INSERT INTO "forecasts" VALUES('2026-03-02','c390b5904ee7','ELC-10008','main','2026-03-09',2.82253563042933031113e+00);
INSERT INTO "forecasts" VALUES('2026-03-02','c390b5904ee7','ELC-10008','main','2026-03-16',2.82253563042933031113e+00);
INSERT INTO "forecasts" VALUES('2026-03-02','c390b5904ee7','ELC-10008','main','2026-03-23',2.82253563042933031113e+00);
INSERT INTO "forecasts" VALUES('2026-03-02','c390b5904ee7','ELC-10008','main','2026-03-30',2.82253563042933031113e+00);
INSERT INTO "forecasts" VALUES('2026-03-02','c390b5904ee7','ELC-10008','main','2026-04-06',2.82253563042933031113e+00);
INSERT INTO "forecasts" VALUES('2026-03-02','c390b5904ee7','ELC-10008','main','2026-04-13',2.82253563042933031113e+00);
INSERT INTO "forecasts" VALUES('2026-03-02','c390b5904ee7','ELC-10008','main','2026-04-20',2.82253563042933031113e+00);
INSERT INTO "forecasts" VALUES('2026-03-02','c390b5904ee7','FLT-10001','main','2026-03-02',0.537329546282455);
INSERT INTO "forecasts" VALUES('2026-03-02','c390b5904ee7','FLT-10001','main','2026-03-09',0.537329546282455);
INSERT INTO "forecasts" VALUES('2026-03-02','c390b5904ee7','FLT-10001','main','2026-03-16',0.537329546282455);
INSERT INTO "forecasts" VALUES('2026-03-02','c390b5904ee7','FLT-10001','main','2026-03-23',0.537329546282455);
INSERT INTO "forecasts" VALUES('2026-03-02','c390b5904ee7','FLT-10001','main','2026-03-30',0.537329546282455);
INSERT INTO "forecasts" VALUES('2026-03-02','c390b5904ee7','FLT-10001','main','2026-04-06',0.537329546282455);
INSERT INTO "forecasts" VALUES('2026-03-02','c390b5904ee7','FLT-10001','main','2026-04-13',0.537329546282455);
INSERT INTO "forecasts" VALUES('2026-03-02','c390b5904ee7','FLT-10001','main','2026-04-20',0.537329546282455);
INSERT INTO "forecasts" VALUES('2026-03-02','c390b5904ee7','FLT-10001','main','2026-04-27',0.537329546282455);
INSERT INTO "forecasts" VALUES('2026-03-02','c390b5904ee7','FLT-10001','main','2026-05-04',0.537329546282455);
INSERT INTO "forecasts" VALUES('2026-03-02','c390b5904ee7','FLT-10004','main','2026-03-02',8.44494685385814847222e-01);
INSERT INTO "forecasts" VALUES('2026-03-02','c390b5904ee7','FLT-10004','main','2026-03-09',8.44494685385814847222e-01);
INSERT INTO "forecasts" VALUES('2026-03-02','c390b5904ee7','FLT-10004','main','2026-03-16',8.44494685385814847222e-01);
INSERT INTO "forecasts" VALUES('2026-03-02','c390b5904ee7','FLT-10004','main','2026-03-23',8.44494685385814847222e-01);
INSERT INTO "forecasts" VALUES('2026-03-02','c390b5904ee7','FLT-10004','main','2026-03-30',8.44494685385814847222e-01);
INSERT INTO "forecasts" VALUES('2026-03-02','c390b5904ee7','FLT-10004','main','2026-04-06',8.44494685385814847222e-01);
INSERT INTO "forecasts" VALUES('2026-03-02','c390b5904ee7','FLT-10004','main','2026-04-13',8.44494685385814847222e-01);
INSERT INTO "forecasts" VALUES('2026-03-02','c390b5904ee7','FLT-10004','main','2026-04-20',8.44494685385814847222e-01);
INSERT INTO "forecasts" VALUES('2026-03-02','c390b5904ee7','FLT-10004','main','2026-04-27',8.44494685385814847222e-01);
INSERT INTO "forecasts" VALUES('2026-03-02','c390b5904ee7','FLT-10004','north','2026-03-02',9.3740969191094453139e-02);
INSERT INTO "forecasts" VALUES('2026-03-02','c390b5904ee7','FLT-10004','north','2026-03-09',9.3740969191094453139e-02);
INSERT INTO "forecasts" VALUES('2026-03-02','c390b5904ee7','FLT-10004','north','2026-03-16',9.3740969191094453139e-02);
INSERT INTO "forecasts" VALUES('2026-03-02','c390b5904ee7','FLT-10004','north','2026-03-23',9.3740969191094453139e-02);
INSERT INTO "forecasts" VALUES('2026-03-02','c390b5904ee7','FLT-10004','north','2026-03-30',9.3740969191094453139e-02);
INSERT INTO "forecasts" VALUES('2026-03-02','c390b5904ee7','FLT-10004','north','2026-04-06',9.3740969191094453139e-02);
INSERT INTO "forecasts" VALUES('2026-03-02','c390b5904ee7','FLT-10004','north','2026-04-13',9.3740969191094453139e-02);
INSERT INTO "forecasts" VALUES('2026-03-02','c390b5904ee7','FLT-10004','north','2026-04-20',9.3740969191094453139e-02);
INSERT INTO "forecasts" VALUES('2026-03-02','c390b5904ee7','FLT-10004','north','2026-04-27',9.3740969191094453139e-02);
INSERT INTO "forecasts" VALUES('2026-03-02','c390b5904ee7','IRR-10005','main','2026-03-02',3.21750821025675703968e-01);
INSERT INTO "forecasts" VALUES('2026-03-02','c390b5904ee7','IRR-10005','main','2026-03-09',3.21750821025675703968e-01);
INSERT INTO "forecasts" VALUES('2026-03-02','c390b5904ee7','IRR-10005','main','2026-03-16',3.21750821025675703968e-01);
INSERT INTO "forecasts" VALUES('2026-03-02','c390b5904ee7','IRR-10005','main','2026-03-23',3.21750821025675703968e-01);
INSERT INTO "forecasts" VALUES('2026-03-02','c390b5904ee7','IRR-10005','main','2026-03-30',3.21750821025675703968e-01);
INSERT INTO "forecasts" VALUES('2026-03-02','c390b5904ee7','IRR-10005','main','2026-04-06',3.21750821025675703968e-01);
INSERT INTO "forecasts" VALUES('2026-03-02','c390b5904ee7','IRR-10005','main','2026-04-13',3.21750821025675703968e-01);
INSERT INTO "forecasts" VALUES('2026-03-02','c390b5904ee7','IRR-10005','main','2026-04-20',3.21750821025675703968e-01);
INSERT INTO "forecasts" VALUES('2026-03-02','c390b5904ee7','PMP-10007','main','2026-03-02',2.34801871809744611141e+00);
INSERT INTO "forecasts" VALUES('2026-03-02','c390b5904ee7','PMP-10007','main','2026-03-09',2.34801871809744611141e+00);
INSERT INTO "forecasts" VALUES('2026-03-02','c390b5904ee7','PMP-10007','main','2026-03-16',2.34801871809744611141e+00);
INSERT INTO "forecasts" VALUES('2026-03-02','c390b5904ee7','PMP-10007','main','2026-03-23',2.34801871809744611141e+00);
INSERT INTO "forecasts" VALUES('2026-03-02','c390b5904ee7','PMP-10007','main','2026-03-30',2.34801871809744611141e+00);
INSERT INTO "forecasts" VALUES('2026-03-02','c390b5904ee7','PMP-10007','main','2026-04-06',2.34801871809744611141e+00);
INSERT INTO "forecasts" VALUES('2026-03-02','c390b5904ee7','PMP-10007','main','2026-04-13',2.34801871809744611141e+00);
INSERT INTO "forecasts" VALUES('2026-03-02','c390b5904ee7','PMP-10007','main','2026-04-20',2.34801871809744611141e+00);
INSERT INTO "forecasts" VALUES('2026-03-02','c390b5904ee7','VLV-10003','main','2026-03-02',1.49848047865255984412e+00);
INSERT INTO "forecasts" VALUES('2026-03-02','c390b5904ee7','VLV-10003','main','2026-03-09',1.49848047865255984412e+00);
INSERT INTO "forecasts" VALUES('2026-03-02','c390b5904ee7','VLV-10003','main','2026-03-16',1.49848047865255984412e+00);
INSERT INTO "forecasts" VALUES('2026-03-02','c390b5904ee7','VLV-10003','main','2026-03-23',1.49848047865255984412e+00);
INSERT INTO "forecasts" VALUES('2026-03-02','c390b5904ee7','VLV-10003','main','2026-03-30',1.49848047865255984412e+00);
INSERT INTO "forecasts" VALUES('2026-03-02','c390b5904ee7','VLV-10003','main','2026-04-06',1.49848047865255984412e+00);
INSERT INTO "forecasts" VALUES('2026-03-02','c390b5904ee7','VLV-10003','main','2026-04-13',1.49848047865255984412e+00);
INSERT INTO "forecasts" VALUES('2026-03-02','c390b5904ee7','VLV-10003','main','2026-04-20',1.49848047865255984412e+00);
INSERT INTO "forecasts" VALUES('2026-03-03','e4c5ce810cb9','BRG-10002','main','2026-03-03',3.20595553428607527024e+00);
INSERT INTO "forecasts" VALUES('2026-03-03','e4c5ce810cb9','BRG-10002','main','2026-03-10',3.20595553428607527024e+00);
INSERT INTO "forecasts" VALUES('2026-03-03','e4c5ce810cb9','BRG-10002','main','2026-03-17',3.20595553428607527024e+00);
INSERT INTO "forecasts" VALUES('2026-03-03','e4c5ce810cb9','BRG-10002','main','2026-03-24',3.20595553428607527024e+00);
INSERT INTO "forecasts" VALUES('2026-03-03','e4c5ce810cb9','BRG-10002','main','2026-03-31',3.20595553428607527024e+00);
INSERT INTO "forecasts" VALUES('2026-03-03','e4c5ce810cb9','BRG-10002','main','2026-04-07',3.20595553428607527024e+00);
INSERT INTO "forecasts" VALUES('2026-03-03','e4c5ce810cb9','BRG-10002','main','2026-04-14',3.20595553428607527024e+00);
INSERT INTO "forecasts" VALUES('2026-03-03','e4c5ce810cb9','BRG-10002','main','2026-04-21',3.20595553428607527024e+00);
INSERT INTO "forecasts" VALUES('2026-03-03','e4c5ce810cb9','BRG-10006','main','2026-03-03',0.88941251982055);
INSERT INTO "forecasts" VALUES('2026-03-03','e4c5ce810cb9','BRG-10006','main','2026-03-10',0.88941251982055);
INSERT INTO "forecasts" VALUES('2026-03-03','e4c5ce810cb9','BRG-10006','main','2026-03-17',0.88941251982055);
INSERT INTO "forecasts" VALUES('2026-03-03','e4c5ce810cb9','BRG-10006','main','2026-03-24',0.88941251982055);
INSERT INTO "forecasts" VALUES('2026-03-03','e4c5ce810cb9','BRG-10006','main','2026-03-31',0.88941251982055);
INSERT INTO "forecasts" VALUES('2026-03-03','e4c5ce810cb9','BRG-10006','main','2026-04-07',0.88941251982055);
INSERT INTO "forecasts" VALUES('2026-03-03','e4c5ce810cb9','BRG-10006','main','2026-04-14',0.88941251982055);
INSERT INTO "forecasts" VALUES('2026-03-03','e4c5ce810cb9','BRG-10006','main','2026-04-21',0.88941251982055);
INSERT INTO "forecasts" VALUES('2026-03-03','e4c5ce810cb9','BRG-10006','main','2026-04-28',0.88941251982055);
INSERT INTO "forecasts" VALUES('2026-03-03','e4c5ce810cb9','BRG-10006','main','2026-05-05',0.88941251982055);
INSERT INTO "forecasts" VALUES('2026-03-03','e4c5ce810cb9','ELC-10008','main','2026-03-03',2.28261829116856063137e+00);
INSERT INTO "forecasts" VALUES('2026-03-03','e4c5ce810cb9','ELC-10008','main','2026-03-10',2.28261829116856063137e+00);
INSERT INTO "forecasts" VALUES('2026-03-03','e4c5ce810cb9','ELC-10008','main','2026-03-17',2.28261829116856063137e+00);
INSERT INTO "forecasts" VALUES('2026-03-03','e4c5ce810cb9','ELC-10008','main','2026-03-24',2.28261829116856063137e+00);
INSERT INTO "forecasts" VALUES('2026-03-03','e4c5ce810cb9','ELC-10008','main','2026-03-31',2.28261829116856063137e+00);
INSERT INTO "forecasts" VALUES('2026-03-03','e4c5ce810cb9','ELC-10008','main','2026-04-07',2.28261829116856063137e+00);
INSERT INTO "forecasts" VALUES('2026-03-03','e4c5ce810cb9','ELC-10008','main','2026-04-14',2.28261829116856063137e+00);
INSERT INTO "forecasts" VALUES('2026-03-03','e4c5ce810cb9','ELC-10008','main','2026-04-21',2.28261829116856063137e+00);
INSERT INTO "forecasts" VALUES('2026-03-03','e4c5ce810cb9','FLT-10001','main','2026-03-03',5.46805506558651233106e-01);
INSERT INTO "forecasts" VALUES('2026-03-03','e4c5ce810cb9','FLT-10001','main','2026-03-10',5.46805506558651233106e-01);
INSERT INTO "forecasts" VALUES('2026-03-03','e4c5ce810cb9','FLT-10001','main','2026-03-17',5.46805506558651233106e-01);
INSERT INTO "forecasts" VALUES('2026-03-03','e4c5ce810cb9','FLT-10001','main','2026-03-24',5.46805506558651233106e-01);
INSERT INTO "forecasts" VALUES('2026-03-03','e4c5ce810cb9','FLT-10001','main','2026-03-31',5.46805506558651233106e-01);
INSERT INTO "forecasts" VALUES('2026-03-03','e4c5ce810cb9','FLT-10001','main','2026-04-07',5.46805506558651233106e-01);
INSERT INTO "forecasts" VALUES('2026-03-03','e4c5ce810cb9','FLT-10001','main','2026-04-14',5.46805506558651233106e-01);
INSERT INTO "forecasts" VALUES('2026-03-03','e4c5ce810cb9','FLT-10001','main','2026-04-21',5.46805506558651233106e-01);
INSERT INTO "forecasts" VALUES('2026-03-03','e4c5ce810cb9','FLT-10001','main','2026-04-28',5.46805506558651233106e-01);
INSERT INTO "forecasts" VALUES('2026-03-03','e4c5ce810cb9','FLT-10001','main','2026-05-05',5.46805506558651233106e-01);
INSERT INTO "forecasts" VALUES('2026-03-03','e4c5ce810cb9','FLT-10004','main','2026-03-03',8.61733654737788068445e-01);
INSERT INTO "forecasts" VALUES('2026-03-03','e4c5ce810cb9','FLT-10004','main','2026-03-10',8.61733654737788068445e-01);
INSERT INTO "forecasts" VALUES('2026-03-03','e4c5ce810cb9','FLT-10004','main','2026-03-17',8.61733654737788068445e-01);
INSERT INTO "forecasts" VALUES('2026-03-03','e4c5ce810cb9','FLT-10004','main','2026-03-24',8.61733654737788068445e-01);
INSERT INTO "forecasts" VALUES('2026-03-03','e4c5ce810cb9','FLT-10004','main','2026-03-31',8.61733654737788068445e-01);
INSERT INTO "forecasts" VALUES('2026-03-03','e4c5ce810cb9','FLT-10004','main','2026-04-07',8.61733654737788068445e-01);
INSERT INTO "forecasts" VALUES('2026-03-03','e4c5ce810cb9','FLT-10004','main','2026-04-14',8.61733654737788068445e-01);
INSERT INTO "forecasts" VALUES('2026-03-03','e4c5ce810cb9','FLT-10004','main','2026-04-21',8.61733654737788068445e-01);
INSERT INTO "forecasts" VALUES('2026-03-03','e4c5ce810cb9','FLT-10004','main','2026-04-28',8.61733654737788068445e-01);
INSERT INTO "forecasts" VALUES('2026-03-03','e4c5ce810cb9','FLT-10004','north','2026-03-03',9.28999870020023460481e-02);
INSERT INTO "forecasts" VALUES('2026-03-03','e4c5ce810cb9','FLT-10004','north','2026-03-10',9.28999870020023460481e-02);
INSERT INTO "forecasts" VALUES('2026-03-03','e4c5ce810cb9','FLT-10004','north','2026-03-17',9.28999870020023460481e-02);
INSERT INTO "forecasts" VALUES('2026-03-03','e4c5ce810cb9','FLT-10004','north','2026-03-24',9.28999870020023460481e-02);
INSERT INTO "forecasts" VALUES('2026-03-03','e4c5ce810cb9','FLT-10004','north','2026-03-31',9.28999870020023460481e-02);
INSERT INTO "forecasts" VALUES('2026-03-03','e4c5ce810cb9','FLT-10004','north','2026-04-07',9.28999870020023460481e-02);
INSERT INTO "forecasts" VALUES('2026-03-03','e4c5ce810cb9','FLT-10004','north','2026-04-14',9.28999870020023460481e-02);
INSERT INTO "forecasts" VALUES('2026-03-03','e4c5ce810cb9','FLT-10004','north','2026-04-21',9.28999870020023460481e-02);
INSERT INTO "forecasts" VALUES('2026-03-03','e4c5ce810cb9','FLT-10004','north','2026-04-28',9.28999870020023460481e-02);
INSERT INTO "forecasts" VALUES('2026-03-03','e4c5ce810cb9','IRR-10005','main','2026-03-03',5.68709987950490880592e-01);
INSERT INTO "forecasts" VALUES('2026-03-03','e4c5ce810cb9','IRR-10005','main','2026-03-10',5.68709987950490880592e-01);
INSERT INTO "forecasts" VALUES('2026-03-03','e4c5ce810cb9','IRR-10005','main','2026-03-17',5.68709987950490880592e-01);
INSERT INTO "forecasts" VALUES('2026-03-03','e4c5ce810cb9','IRR-10005','main','2026-03-24',5.68709987950490880592e-01);
INSERT INTO "forecasts" VALUES('2026-03-03','e4c5ce810cb9','IRR-10005','main','2026-03-31',5.68709987950490880592e-01);
INSERT INTO "forecasts" VALUES('2026-03-03','e4c5ce810cb9','IRR-10005','main','2026-04-07',5.68709987950490880592e-01);
INSERT INTO "forecasts" VALUES('2026-03-03','e4c5ce810cb9','IRR-10005','main','2026-04-14',5.68709987950490880592e-01);
INSERT INTO "forecasts" VALUES('2026-03-03','e4c5ce810cb9','IRR-10005','main','2026-04-21',5.68709987950490880592e-01);
INSERT INTO "forecasts" VALUES('2026-03-03','e4c5ce810cb9','PMP-10007','main','2026-03-03',2.1786310744244810067e+00);
INSERT INTO "forecasts" VALUES('2026-03-03','e4c5ce810cb9','PMP-10007','main','2026-03-10',2.1786310744244810067e+00);
INSERT INTO "forecasts" VALUES('2026-03-03','e4c5ce810cb9','PMP-10007','main','2026-03-17',2.1786310744244810067e+00);
INSERT INTO "forecasts" VALUES('2026-03-03','e4c5ce810cb9','PMP-10007','main','2026-03-24',2.1786310744244810067e+00);
INSERT INTO "forecasts" VALUES('2026-03-03','e4c5ce810cb9','PMP-10007','main','2026-03-31',2.1786310744244810067e+00);
INSERT INTO "forecasts" VALUES('2026-03-03','e4c5ce810cb9','PMP-10007','main','2026-04-07',2.1786310744244810067e+00);
INSERT INTO "forecasts" VALUES('2026-03-03','e4c5ce810cb9','PMP-10007','main','2026-04-14',2.1786310744244810067e+00);
INSERT INTO "forecasts" VALUES('2026-03-03','e4c5ce810cb9','PMP-10007','main','2026-04-21',2.1786310744244810067e+00);
INSERT INTO "forecasts" VALUES('2026-03-03','e4c5ce810cb9','VLV-10003','main','2026-03-03',1.60843545330958792582e+00);
INSERT INTO "forecasts" VALUES('2026-03-03','e4c5ce810cb9','VLV-10003','main','2026-03-10',1.60843545330958792582e+00);
INSERT INTO "forecasts" VALUES('2026-03-03','e4c5ce810cb9','VLV-10003','main','2026-03-17',1.60843545330958792582e+00);
INSERT INTO "forecasts" VALUES('2026-03-03','e4c5ce810cb9','VLV-10003','main','2026-03-24',1.60843545330958792582e+00);
INSERT INTO "forecasts" VALUES('2026-03-03','e4c5ce810cb9','VLV-10003','main','2026-03-31',1.60843545330958792582e+00);
INSERT INTO "forecasts" VALUES('2026-03-03','e4c5ce810cb9','VLV-10003','main','2026-04-07',1.60843545330958792582e+00);
INSERT INTO "forecasts" VALUES('2026-03-03','e4c5ce810cb9','VLV-10003','main','2026-04-14',1.60843545330958792582e+00);
INSERT INTO "forecasts" VALUES('2026-03-03','e4c5ce810cb9','VLV-10003','main','2026-04-21',1.60843545330958792582e+00);
CREATE TABLE histories (
	as_of DATE NOT NULL, 
	run_id TEXT NOT NULL, 
	subject_id TEXT, 
	location_id TEXT, 
	series TEXT, 
	first_on DATE, 
	points TEXT
);
INSERT INTO "histories" VALUES('2026-03-02','c390b5904ee7','T-1001',NULL,'level','2025-09-09','[[0,698],[0,2200],[23,1058],[23,2200],[43,1091],[43,2200],[80,994],[80,2200],[174,0]]');
INSERT INTO "histories" VALUES('2026-03-02','c390b5904ee7','T-1002',NULL,'level','2025-09-30','[[0,1477],[0,0],[84,1404],[84,0],[153,1153.3]]');
INSERT INTO "histories" VALUES('2026-03-02','c390b5904ee7','T-1003',NULL,'level','2026-02-27','[[0,null],[1,456.47],[2,436.26],[3,416.4]]');
INSERT INTO "histories" VALUES('2026-03-02','c390b5904ee7','T-1004',NULL,'level','2025-09-09','[[0,284],[0,1200],[59,250],[59,1200],[113,497],[113,1200],[161,492],[161,1200],[174,1005.2]]');
INSERT INTO "histories" VALUES('2026-03-02','c390b5904ee7','BRG-10002','main','demand','2025-09-01','[[0,4],[7,8],[14,3],[21,4],[28,0],[35,3],[42,0],[49,0],[56,0],[63,6],[70,3],[77,0],[84,0],[91,0],[98,0],[105,3],[112,0],[119,6],[126,0],[133,0],[140,5],[147,0],[154,6],[161,11],[168,2],[175,0]]');
INSERT INTO "histories" VALUES('2026-03-02','c390b5904ee7','BRG-10006','main','demand','2025-09-01','[[0,3],[7,0],[14,0],[21,0],[28,0],[35,0],[42,0],[49,0],[56,0],[63,3],[70,0],[77,6],[84,0],[91,0],[98,0],[105,5],[112,0],[119,0],[126,6],[133,0],[140,0],[147,0],[154,0],[161,0],[168,0],[175,0]]');
INSERT INTO "histories" VALUES('2026-03-02','c390b5904ee7','ELC-10008','main','demand','2025-09-01','[[0,24],[7,0],[14,5],[21,0],[28,0],[35,0],[42,2],[49,0],[56,0],[63,0],[70,0],[77,1],[84,0],[91,10],[98,0],[105,0],[112,2],[119,0],[126,0],[133,1],[140,5],[147,0],[154,0],[161,0],[168,6],[175,0]]');
INSERT INTO "histories" VALUES('2026-03-02','c390b5904ee7','FLT-10001','main','demand','2025-09-01','[[0,0],[7,0],[14,1],[21,0],[28,0],[35,1],[42,0],[49,0],[56,0],[63,0],[70,0],[77,1],[84,1],[91,9],[98,0],[105,1],[112,1],[119,0],[126,0],[133,0],[140,0],[147,0],[154,3],[161,0],[168,0],[175,1]]');
INSERT INTO "histories" VALUES('2026-03-02','c390b5904ee7','FLT-10004','main','demand','2025-09-01','[[0,0],[7,0],[14,0],[21,0],[28,3],[35,0],[42,5],[49,0],[56,0],[63,5],[70,0],[77,0],[84,2],[91,2],[98,3],[105,0],[112,1],[119,2],[126,0],[133,0],[140,3],[147,0],[154,0],[161,0],[168,0],[175,0]]');
INSERT INTO "histories" VALUES('2026-03-02','c390b5904ee7','FLT-10004','north','demand','2025-09-01','[[0,0],[7,0],[14,0],[21,0],[28,0],[35,0],[42,0],[49,0],[56,0],[63,0],[70,0],[77,0],[84,0],[91,0],[98,2],[105,0],[112,0],[119,0],[126,0],[133,0],[140,0],[147,0],[154,0],[161,0],[168,0],[175,0]]');
INSERT INTO "histories" VALUES('2026-03-02','c390b5904ee7','IRR-10005','main','demand','2025-09-01','[[0,4],[7,0],[14,0],[21,0],[28,7],[35,7],[42,0],[49,1],[56,0],[63,0],[70,0],[77,1],[84,0],[91,0],[98,0],[105,0],[112,0],[119,0],[126,0],[133,1],[140,0],[147,0],[154,0],[161,0],[168,0],[175,0]]');
INSERT INTO "histories" VALUES('2026-03-02','c390b5904ee7','PMP-10007','main','demand','2025-09-01','[[0,0],[7,1],[14,1],[21,0],[28,1],[35,4],[42,0],[49,0],[56,3],[63,0],[70,0],[77,0],[84,3],[91,0],[98,2],[105,7],[112,1],[119,1],[126,4],[133,0],[140,11],[147,5],[154,1],[161,0],[168,0],[175,4]]');
INSERT INTO "histories" VALUES('2026-03-02','c390b5904ee7','VLV-10003','main','demand','2025-09-01','[[0,8],[7,0],[14,0],[21,0],[28,3],[35,3],[42,0],[49,16],[56,2],[63,1],[70,3],[77,4],[84,0],[91,6],[98,0],[105,1],[112,0],[119,6],[126,0],[133,0],[140,0],[147,0],[154,0],[161,2],[168,0],[175,0]]');
INSERT INTO "histories" VALUES('2026-03-03','e4c5ce810cb9','T-1001',NULL,'level','2025-09-09','[[0,698],[0,2200],[23,1058],[23,2200],[43,1091],[43,2200],[80,994],[80,2200],[175,0]]');
INSERT INTO "histories" VALUES('2026-03-03','e4c5ce810cb9','T-1002',NULL,'level','2025-09-30','[[0,1477],[0,0],[84,1404],[84,0],[153,1334],[153,0],[154,18.897]]');
INSERT INTO "histories" VALUES('2026-03-03','e4c5ce810cb9','T-1003',NULL,'level','2026-02-27','[[0,null],[1,456.47],[2,436.26],[3,416.4],[4,396.9]]');
INSERT INTO "histories" VALUES('2026-03-03','e4c5ce810cb9','T-1004',NULL,'level','2025-09-09','[[0,284],[0,1200],[59,250],[59,1200],[113,497],[113,1200],[161,492],[161,1200],[175,990.66]]');
INSERT INTO "histories" VALUES('2026-03-03','e4c5ce810cb9','BRG-10002','main','demand','2025-08-26','[[0,null],[7,6],[14,9],[21,0],[28,4],[35,0],[42,3],[49,0],[56,0],[63,6],[70,0],[77,3],[84,0],[91,0],[98,0],[105,0],[112,3],[119,3],[126,3],[133,0],[140,5],[147,0],[154,0],[161,11],[168,6],[175,2],[182,8]]');
INSERT INTO "histories" VALUES('2026-03-03','e4c5ce810cb9','BRG-10006','main','demand','2025-08-26','[[0,3],[7,0],[14,0],[21,0],[28,0],[35,0],[42,0],[49,0],[56,0],[63,0],[70,3],[77,0],[84,6],[91,0],[98,0],[105,0],[112,5],[119,0],[126,0],[133,6],[140,0],[147,0],[154,0],[161,0],[168,0],[175,0],[182,0]]');
INSERT INTO "histories" VALUES('2026-03-03','e4c5ce810cb9','ELC-10008','main','demand','2025-08-26','[[0,1],[7,23],[14,0],[21,5],[28,0],[35,0],[42,2],[49,0],[56,0],[63,0],[70,0],[77,1],[84,0],[91,0],[98,10],[105,0],[112,2],[119,0],[126,0],[133,0],[140,1],[147,5],[154,0],[161,0],[168,0],[175,6],[182,0]]');
INSERT INTO "histories" VALUES('2026-03-03','e4c5ce810cb9','FLT-10001','main','demand','2025-08-26','[[0,null],[7,0],[14,0],[21,1],[28,0],[35,1],[42,0],[49,0],[56,0],[63,0],[70,0],[77,0],[84,1],[91,1],[98,9],[105,1],[112,0],[119,1],[126,0],[133,0],[140,0],[147,0],[154,0],[161,3],[168,0],[175,0],[182,1]]');
INSERT INTO "histories" VALUES('2026-03-03','e4c5ce810cb9','FLT-10004','main','demand','2025-08-26','[[0,null],[7,0],[14,0],[21,0],[28,3],[35,0],[42,2],[49,3],[56,0],[63,5],[70,0],[77,0],[84,0],[91,4],[98,0],[105,3],[112,0],[119,1],[126,2],[133,0],[140,0],[147,3],[154,0],[161,0],[168,0],[175,0],[182,0]]');
INSERT INTO "histories" VALUES('2026-03-03','e4c5ce810cb9','FLT-10004','north','demand','2025-08-26','[[0,0],[7,0],[14,0],[21,0],[28,0],[35,0],[42,0],[49,0],[56,0],[63,0],[70,0],[77,0],[84,0],[91,0],[98,0],[105,2],[112,0],[119,0],[126,0],[133,0],[140,0],[147,0],[154,0],[161,0],[168,0],[175,0],[182,0]]');
INSERT INTO "histories" VALUES('2026-03-03','e4c5ce810cb9','IRR-10005','main','demand','2025-08-26','[[0,0],[7,4],[14,0],[21,0],[28,7],[35,0],[42,7],[49,1],[56,0],[63,0],[70,0],[77,0],[84,1],[91,0],[98,0],[105,0],[112,0],[119,0],[126,0],[133,0],[140,1],[147,0],[154,0],[161,0],[168,0],[175,0],[182,0]]');
INSERT INTO "histories" VALUES('2026-03-03','e4c5ce810cb9','PMP-10007','main','demand','2025-08-26','[[0,null],[7,0],[14,1],[21,1],[28,1],[35,2],[42,2],[49,0],[56,0],[63,3],[70,0],[77,0],[84,0],[91,3],[98,0],[105,2],[112,8],[119,0],[126,1],[133,4],[140,10],[147,1],[154,5],[161,1],[168,0],[175,1],[182,3]]');
INSERT INTO "histories" VALUES('2026-03-03','e4c5ce810cb9','VLV-10003','main','demand','2025-08-26','[[0,0],[7,8],[14,0],[21,0],[28,3],[35,2],[42,1],[49,0],[56,16],[63,2],[70,1],[77,3],[84,4],[91,0],[98,6],[105,0],[112,1],[119,1],[126,5],[133,0],[140,0],[147,0],[154,0],[161,0],[168,2],[175,0],[182,0]]');
CREATE TABLE item_details (
	as_of DATE NOT NULL, 
	run_id TEXT NOT NULL, 
	item_id TEXT, 
	description TEXT, 
	category TEXT, 
	unit_cost DOUBLE, 
	discontinued_on DATE, 
	replaced_by TEXT
);
INSERT INTO "item_details" VALUES('2026-03-02','c390b5904ee7','BRG-10002','Kestrel ball bearing, sealed, 25 mm','Bearings',9.73,NULL,NULL);
INSERT INTO "item_details" VALUES('2026-03-02','c390b5904ee7','BRG-10006','Corvo pillow block, 50 mm','Bearings',24.48,NULL,NULL);
INSERT INTO "item_details" VALUES('2026-03-02','c390b5904ee7','ELC-10008','Halden relay, two-pole, 12 V','Electrical',4.18,NULL,NULL);
INSERT INTO "item_details" VALUES('2026-03-02','c390b5904ee7','FLT-10001','Tamarack hydraulic filter, 5 micron','Filters',27.81,NULL,NULL);
INSERT INTO "item_details" VALUES('2026-03-02','c390b5904ee7','FLT-10004','Tamarack fuel filter, 10 micron','Filters',25.85,NULL,NULL);
INSERT INTO "item_details" VALUES('2026-03-02','c390b5904ee7','IRR-10005','Marlow foot valve with strainer, 1-1/4 in','Irrigation',12.5,NULL,NULL);
INSERT INTO "item_details" VALUES('2026-03-02','c390b5904ee7','PMP-10007','Corvo transfer pump, 24 V','Pumps',261.13,NULL,NULL);
INSERT INTO "item_details" VALUES('2026-03-02','c390b5904ee7','VLV-10003','Dunmore ball valve, 1 in','Valves',16.31,NULL,NULL);
INSERT INTO "item_details" VALUES('2026-03-03','e4c5ce810cb9','BRG-10002','Kestrel ball bearing, sealed, 25 mm','Bearings',9.73,NULL,NULL);
INSERT INTO "item_details" VALUES('2026-03-03','e4c5ce810cb9','BRG-10006','Corvo pillow block, 50 mm','Bearings',24.48,NULL,NULL);
INSERT INTO "item_details" VALUES('2026-03-03','e4c5ce810cb9','ELC-10008','Halden relay, two-pole, 12 V','Electrical',4.18,NULL,NULL);
INSERT INTO "item_details" VALUES('2026-03-03','e4c5ce810cb9','FLT-10001','Tamarack hydraulic filter, 5 micron','Filters',27.81,NULL,NULL);
INSERT INTO "item_details" VALUES('2026-03-03','e4c5ce810cb9','FLT-10004','Tamarack fuel filter, 10 micron','Filters',25.85,NULL,NULL);
INSERT INTO "item_details" VALUES('2026-03-03','e4c5ce810cb9','IRR-10005','Marlow foot valve with strainer, 1-1/4 in','Irrigation',12.5,NULL,NULL);
INSERT INTO "item_details" VALUES('2026-03-03','e4c5ce810cb9','PMP-10007','Corvo transfer pump, 24 V','Pumps',261.13,NULL,NULL);
INSERT INTO "item_details" VALUES('2026-03-03','e4c5ce810cb9','VLV-10003','Dunmore ball valve, 1 in','Valves',16.31,NULL,NULL);
CREATE TABLE model_scores (
	as_of DATE NOT NULL, 
	run_id TEXT NOT NULL, 
	subject_id TEXT, 
	location_id TEXT, 
	candidate TEXT, 
	measure TEXT, 
	score DOUBLE, 
	chosen BOOLEAN
);
INSERT INTO "model_scores" VALUES('2026-03-02','c390b5904ee7','sites without a sensor',NULL,'changing','tick_loss',0.01884973,0);
INSERT INTO "model_scores" VALUES('2026-03-02','c390b5904ee7','sites without a sensor',NULL,'settled','tick_loss',0.01881013,1);
INSERT INTO "model_scores" VALUES('2026-03-02','c390b5904ee7','sites without a sensor',NULL,'restless','tick_loss',0.01890495,0);
INSERT INTO "model_scores" VALUES('2026-03-02','c390b5904ee7','sites with a sensor',NULL,'changing','tick_loss',0.01298268,0);
INSERT INTO "model_scores" VALUES('2026-03-02','c390b5904ee7','sites with a sensor',NULL,'settled','tick_loss',0.01246651,1);
INSERT INTO "model_scores" VALUES('2026-03-02','c390b5904ee7','sites with a sensor',NULL,'restless','tick_loss',0.01546493,0);
INSERT INTO "model_scores" VALUES('2026-03-02','c390b5904ee7','all sites',NULL,'shared_shocks','tick_loss',0.03127664,1);
INSERT INTO "model_scores" VALUES('2026-03-02','c390b5904ee7','all sites',NULL,'no_shared_shocks','tick_loss',0.03321547,0);
INSERT INTO "model_scores" VALUES('2026-03-02','c390b5904ee7','BRG-10002','main','moving_average','scaled_squared_error',4.73381503942052195288e-01,0);
INSERT INTO "model_scores" VALUES('2026-03-02','c390b5904ee7','BRG-10002','main','ses','scaled_squared_error',4.78742505623307557094e-01,0);
INSERT INTO "model_scores" VALUES('2026-03-02','c390b5904ee7','BRG-10002','main','croston','scaled_squared_error',4.32459888361278521617e-01,0);
INSERT INTO "model_scores" VALUES('2026-03-02','c390b5904ee7','BRG-10002','main','sba','scaled_squared_error',4.0968117583437846374e-01,0);
INSERT INTO "model_scores" VALUES('2026-03-02','c390b5904ee7','BRG-10002','main','tsb','scaled_squared_error',0.418494937284776,0);
INSERT INTO "model_scores" VALUES('2026-03-02','c390b5904ee7','BRG-10002','main','combination','scaled_squared_error',4.28058402499735368706e-01,1);
INSERT INTO "model_scores" VALUES('2026-03-02','c390b5904ee7','BRG-10006','main','moving_average','scaled_squared_error',3.23499002780894440167e-01,0);
INSERT INTO "model_scores" VALUES('2026-03-02','c390b5904ee7','BRG-10006','main','ses','scaled_squared_error',2.61309627758308959943e-01,0);
INSERT INTO "model_scores" VALUES('2026-03-02','c390b5904ee7','BRG-10006','main','croston','scaled_squared_error',6.12043138867748526266e-01,0);
INSERT INTO "model_scores" VALUES('2026-03-02','c390b5904ee7','BRG-10006','main','sba','scaled_squared_error',5.38385150803151302234e-01,0);
INSERT INTO "model_scores" VALUES('2026-03-02','c390b5904ee7','BRG-10006','main','tsb','scaled_squared_error',3.17954651673150734403e-01,0);
INSERT INTO "model_scores" VALUES('2026-03-02','c390b5904ee7','BRG-10006','main','combination','scaled_squared_error',2.65465977865333102592e-01,1);
INSERT INTO "model_scores" VALUES('2026-03-02','c390b5904ee7','ELC-10008','main','moving_average','scaled_squared_error',1.15710534401225517697e+00,0);
INSERT INTO "model_scores" VALUES('2026-03-02','c390b5904ee7','ELC-10008','main','ses','scaled_squared_error',1.17315908427261361701e+00,0);
INSERT INTO "model_scores" VALUES('2026-03-02','c390b5904ee7','ELC-10008','main','croston','scaled_squared_error',5.57827496783252829715e+00,0);
INSERT INTO "model_scores" VALUES('2026-03-02','c390b5904ee7','ELC-10008','main','sba','scaled_squared_error',4.99664825376306431792e+00,0);
INSERT INTO "model_scores" VALUES('2026-03-02','c390b5904ee7','ELC-10008','main','tsb','scaled_squared_error',4.17022273308026480975e+00,0);
INSERT INTO "model_scores" VALUES('2026-03-02','c390b5904ee7','ELC-10008','main','combination','scaled_squared_error',1.27315033073792815976e+00,1);
INSERT INTO "model_scores" VALUES('2026-03-02','c390b5904ee7','FLT-10001','main','moving_average','scaled_squared_error',2.09834243464724956584e-01,0);
INSERT INTO "model_scores" VALUES('2026-03-02','c390b5904ee7','FLT-10001','main','ses','scaled_squared_error',8.30577591033787476781e-01,0);
INSERT INTO "model_scores" VALUES('2026-03-02','c390b5904ee7','FLT-10001','main','croston','scaled_squared_error',1.51494988967491139852e-01,0);
INSERT INTO "model_scores" VALUES('2026-03-02','c390b5904ee7','FLT-10001','main','sba','scaled_squared_error',1.54419866003216832428e-01,0);
INSERT INTO "model_scores" VALUES('2026-03-02','c390b5904ee7','FLT-10001','main','tsb','scaled_squared_error',1.93467156579003374261e-01,0);
INSERT INTO "model_scores" VALUES('2026-03-02','c390b5904ee7','FLT-10001','main','combination','scaled_squared_error',1.81848828615777946549e-01,1);
INSERT INTO "model_scores" VALUES('2026-03-02','c390b5904ee7','FLT-10004','main','moving_average','scaled_squared_error',2.8225317489237639057e-01,0);
INSERT INTO "model_scores" VALUES('2026-03-02','c390b5904ee7','FLT-10004','main','ses','scaled_squared_error',2.53723971688973481963e-01,0);
INSERT INTO "model_scores" VALUES('2026-03-02','c390b5904ee7','FLT-10004','main','croston','scaled_squared_error',2.27201119412015456466e-01,0);
INSERT INTO "model_scores" VALUES('2026-03-02','c390b5904ee7','FLT-10004','main','sba','scaled_squared_error',2.27833187112899432369e-01,0);
INSERT INTO "model_scores" VALUES('2026-03-02','c390b5904ee7','FLT-10004','main','tsb','scaled_squared_error',2.98640411302605046639e-01,0);
INSERT INTO "model_scores" VALUES('2026-03-02','c390b5904ee7','FLT-10004','main','combination','scaled_squared_error',2.49584998774355137918e-01,1);
INSERT INTO "model_scores" VALUES('2026-03-02','c390b5904ee7','FLT-10004','north','moving_average','scaled_squared_error',2.28015873015872977402e-01,0);
INSERT INTO "model_scores" VALUES('2026-03-02','c390b5904ee7','FLT-10004','north','ses','scaled_squared_error',1.7975941782810506142e-01,0);
INSERT INTO "model_scores" VALUES('2026-03-02','c390b5904ee7','FLT-10004','north','croston','scaled_squared_error',1.99415873015873018614e-01,0);
INSERT INTO "model_scores" VALUES('2026-03-02','c390b5904ee7','FLT-10004','north','sba','scaled_squared_error',1.94458539682539677251e-01,0);
INSERT INTO "model_scores" VALUES('2026-03-02','c390b5904ee7','FLT-10004','north','tsb','scaled_squared_error',1.97917945738423528556e-01,0);
INSERT INTO "model_scores" VALUES('2026-03-02','c390b5904ee7','FLT-10004','north','combination','scaled_squared_error',1.95044838045154461658e-01,1);
INSERT INTO "model_scores" VALUES('2026-03-02','c390b5904ee7','IRR-10005','main','moving_average','scaled_squared_error',0.864777647579115,0);
INSERT INTO "model_scores" VALUES('2026-03-02','c390b5904ee7','IRR-10005','main','ses','scaled_squared_error',9.15008977037672699417e-01,0);
INSERT INTO "model_scores" VALUES('2026-03-02','c390b5904ee7','IRR-10005','main','croston','scaled_squared_error',1.35082932563128599312e+00,0);
INSERT INTO "model_scores" VALUES('2026-03-02','c390b5904ee7','IRR-10005','main','sba','scaled_squared_error',1.23115018848294788256e+00,0);
INSERT INTO "model_scores" VALUES('2026-03-02','c390b5904ee7','IRR-10005','main','tsb','scaled_squared_error',1.00346010954869324649e+00,0);
INSERT INTO "model_scores" VALUES('2026-03-02','c390b5904ee7','IRR-10005','main','combination','scaled_squared_error',8.83778472267088610614e-01,1);
INSERT INTO "model_scores" VALUES('2026-03-02','c390b5904ee7','PMP-10007','main','moving_average','scaled_squared_error',2.71796949949756561082e-01,0);
INSERT INTO "model_scores" VALUES('2026-03-02','c390b5904ee7','PMP-10007','main','ses','scaled_squared_error',3.16940666700991802162e-01,0);
INSERT INTO "model_scores" VALUES('2026-03-02','c390b5904ee7','PMP-10007','main','croston','scaled_squared_error',3.15886538634099656164e-01,0);
INSERT INTO "model_scores" VALUES('2026-03-02','c390b5904ee7','PMP-10007','main','sba','scaled_squared_error',3.25887043647651475364e-01,0);
INSERT INTO "model_scores" VALUES('2026-03-02','c390b5904ee7','PMP-10007','main','tsb','scaled_squared_error',3.58844777495987310445e-01,0);
INSERT INTO "model_scores" VALUES('2026-03-02','c390b5904ee7','PMP-10007','main','combination','scaled_squared_error',2.95584037951388711729e-01,1);
INSERT INTO "model_scores" VALUES('2026-03-02','c390b5904ee7','VLV-10003','main','moving_average','scaled_squared_error',4.00517287321059789473e-01,0);
INSERT INTO "model_scores" VALUES('2026-03-02','c390b5904ee7','VLV-10003','main','ses','scaled_squared_error',4.280057394904833723e-01,0);
INSERT INTO "model_scores" VALUES('2026-03-02','c390b5904ee7','VLV-10003','main','croston','scaled_squared_error',8.51197771234777800231e-01,0);
INSERT INTO "model_scores" VALUES('2026-03-02','c390b5904ee7','VLV-10003','main','sba','scaled_squared_error',7.5103511238530240579e-01,0);
INSERT INTO "model_scores" VALUES('2026-03-02','c390b5904ee7','VLV-10003','main','tsb','scaled_squared_error',6.44870974900843219046e-01,0);
INSERT INTO "model_scores" VALUES('2026-03-02','c390b5904ee7','VLV-10003','main','combination','scaled_squared_error',4.19292691663745109575e-01,1);
INSERT INTO "model_scores" VALUES('2026-03-03','e4c5ce810cb9','sites without a sensor',NULL,'changing','tick_loss',0.0195129,0);
INSERT INTO "model_scores" VALUES('2026-03-03','e4c5ce810cb9','sites without a sensor',NULL,'settled','tick_loss',0.02071604,0);
INSERT INTO "model_scores" VALUES('2026-03-03','e4c5ce810cb9','sites without a sensor',NULL,'restless','tick_loss',0.0193483,1);
INSERT INTO "model_scores" VALUES('2026-03-03','e4c5ce810cb9','sites with a sensor',NULL,'changing','tick_loss',0.01332778,0);
INSERT INTO "model_scores" VALUES('2026-03-03','e4c5ce810cb9','sites with a sensor',NULL,'settled','tick_loss',0.01291993,1);
INSERT INTO "model_scores" VALUES('2026-03-03','e4c5ce810cb9','sites with a sensor',NULL,'restless','tick_loss',0.01561259,0);
INSERT INTO "model_scores" VALUES('2026-03-03','e4c5ce810cb9','all sites',NULL,'shared_shocks','tick_loss',3.22682299999999949724e-02,1);
INSERT INTO "model_scores" VALUES('2026-03-03','e4c5ce810cb9','all sites',NULL,'no_shared_shocks','tick_loss',0.03294058,0);
INSERT INTO "model_scores" VALUES('2026-03-03','e4c5ce810cb9','BRG-10002','main','moving_average','scaled_squared_error',4.69763622691669713304e-01,0);
INSERT INTO "model_scores" VALUES('2026-03-03','e4c5ce810cb9','BRG-10002','main','ses','scaled_squared_error',4.35126107802300543525e-01,0);
INSERT INTO "model_scores" VALUES('2026-03-03','e4c5ce810cb9','BRG-10002','main','croston','scaled_squared_error',5.47290408643300363422e-01,0);
INSERT INTO "model_scores" VALUES('2026-03-03','e4c5ce810cb9','BRG-10002','main','sba','scaled_squared_error',5.05944249470694162873e-01,0);
INSERT INTO "model_scores" VALUES('2026-03-03','e4c5ce810cb9','BRG-10002','main','tsb','scaled_squared_error',4.95819373762103887681e-01,0);
INSERT INTO "model_scores" VALUES('2026-03-03','e4c5ce810cb9','BRG-10002','main','combination','scaled_squared_error',4.55792421347703702316e-01,1);
INSERT INTO "model_scores" VALUES('2026-03-03','e4c5ce810cb9','BRG-10006','main','moving_average','scaled_squared_error',3.39314410004168676149e-01,0);
INSERT INTO "model_scores" VALUES('2026-03-03','e4c5ce810cb9','BRG-10006','main','ses','scaled_squared_error',2.70713678946909674927e-01,0);
INSERT INTO "model_scores" VALUES('2026-03-03','e4c5ce810cb9','BRG-10006','main','croston','scaled_squared_error',6.75653471627632340457e-01,0);
INSERT INTO "model_scores" VALUES('2026-03-03','e4c5ce810cb9','BRG-10006','main','sba','scaled_squared_error',0.59665494145941,0);
INSERT INTO "model_scores" VALUES('2026-03-03','e4c5ce810cb9','BRG-10006','main','tsb','scaled_squared_error',3.48104405945350303674e-01,0);
INSERT INTO "model_scores" VALUES('2026-03-03','e4c5ce810cb9','BRG-10006','main','combination','scaled_squared_error',2.80489928602660032463e-01,1);
INSERT INTO "model_scores" VALUES('2026-03-03','e4c5ce810cb9','ELC-10008','main','moving_average','scaled_squared_error',5.5502140625025875309e-01,0);
INSERT INTO "model_scores" VALUES('2026-03-03','e4c5ce810cb9','ELC-10008','main','ses','scaled_squared_error',5.66705236187798555569e-01,0);
INSERT INTO "model_scores" VALUES('2026-03-03','e4c5ce810cb9','ELC-10008','main','croston','scaled_squared_error',2.08730182263855951196e-01,0);
INSERT INTO "model_scores" VALUES('2026-03-03','e4c5ce810cb9','ELC-10008','main','sba','scaled_squared_error',2.00754750078855459527e-01,0);
INSERT INTO "model_scores" VALUES('2026-03-03','e4c5ce810cb9','ELC-10008','main','tsb','scaled_squared_error',1.93019069846550039848e-01,0);
INSERT INTO "model_scores" VALUES('2026-03-03','e4c5ce810cb9','ELC-10008','main','combination','scaled_squared_error',2.11067935409270379665e-01,1);
INSERT INTO "model_scores" VALUES('2026-03-03','e4c5ce810cb9','FLT-10001','main','moving_average','scaled_squared_error',2.17499736603561255599e-01,0);
INSERT INTO "model_scores" VALUES('2026-03-03','e4c5ce810cb9','FLT-10001','main','ses','scaled_squared_error',8.38585965893752560695e-01,0);
INSERT INTO "model_scores" VALUES('2026-03-03','e4c5ce810cb9','FLT-10001','main','croston','scaled_squared_error',1.55677239375520776176e-01,0);
INSERT INTO "model_scores" VALUES('2026-03-03','e4c5ce810cb9','FLT-10001','main','sba','scaled_squared_error',1.58552531241097860448e-01,0);
INSERT INTO "model_scores" VALUES('2026-03-03','e4c5ce810cb9','FLT-10001','main','tsb','scaled_squared_error',2.01774178032155665496e-01,0);
INSERT INTO "model_scores" VALUES('2026-03-03','e4c5ce810cb9','FLT-10001','main','combination','scaled_squared_error',1.79768037229236232743e-01,1);
INSERT INTO "model_scores" VALUES('2026-03-03','e4c5ce810cb9','FLT-10004','main','moving_average','scaled_squared_error',2.49335992322199967441e-01,0);
INSERT INTO "model_scores" VALUES('2026-03-03','e4c5ce810cb9','FLT-10004','main','ses','scaled_squared_error',2.43395148053350884875e-01,0);
INSERT INTO "model_scores" VALUES('2026-03-03','e4c5ce810cb9','FLT-10004','main','croston','scaled_squared_error',2.10373106695737610571e-01,0);
INSERT INTO "model_scores" VALUES('2026-03-03','e4c5ce810cb9','FLT-10004','main','sba','scaled_squared_error',2.08000740120710347902e-01,0);
INSERT INTO "model_scores" VALUES('2026-03-03','e4c5ce810cb9','FLT-10004','main','tsb','scaled_squared_error',2.61138547518407149183e-01,0);
INSERT INTO "model_scores" VALUES('2026-03-03','e4c5ce810cb9','FLT-10004','main','combination','scaled_squared_error',2.30877514192010274696e-01,1);
INSERT INTO "model_scores" VALUES('2026-03-03','e4c5ce810cb9','FLT-10004','north','moving_average','scaled_squared_error',2.27678571428571369095e-01,0);
INSERT INTO "model_scores" VALUES('2026-03-03','e4c5ce810cb9','FLT-10004','north','ses','scaled_squared_error',1.76433067174336405402e-01,0);
INSERT INTO "model_scores" VALUES('2026-03-03','e4c5ce810cb9','FLT-10004','north','croston','scaled_squared_error',1.92973042582417542156e-01,0);
INSERT INTO "model_scores" VALUES('2026-03-03','e4c5ce810cb9','FLT-10004','north','sba','scaled_squared_error',1.88622456644917557699e-01,0);
INSERT INTO "model_scores" VALUES('2026-03-03','e4c5ce810cb9','FLT-10004','north','tsb','scaled_squared_error',1.97625167712183191781e-01,0);
INSERT INTO "model_scores" VALUES('2026-03-03','e4c5ce810cb9','FLT-10004','north','combination','scaled_squared_error',1.92648211392862811486e-01,1);
INSERT INTO "model_scores" VALUES('2026-03-03','e4c5ce810cb9','IRR-10005','main','moving_average','scaled_squared_error',4.93959436068889201632e-01,0);
INSERT INTO "model_scores" VALUES('2026-03-03','e4c5ce810cb9','IRR-10005','main','ses','scaled_squared_error',5.47410420948258757967e-01,0);
INSERT INTO "model_scores" VALUES('2026-03-03','e4c5ce810cb9','IRR-10005','main','croston','scaled_squared_error',6.21494900622857615601e-01,0);
INSERT INTO "model_scores" VALUES('2026-03-03','e4c5ce810cb9','IRR-10005','main','sba','scaled_squared_error',5.82185148659929208037e-01,0);
INSERT INTO "model_scores" VALUES('2026-03-03','e4c5ce810cb9','IRR-10005','main','tsb','scaled_squared_error',4.88555413031099783349e-01,0);
INSERT INTO "model_scores" VALUES('2026-03-03','e4c5ce810cb9','IRR-10005','main','combination','scaled_squared_error',4.72119658438888145646e-01,1);
INSERT INTO "model_scores" VALUES('2026-03-03','e4c5ce810cb9','PMP-10007','main','moving_average','scaled_squared_error',2.71717202712464134251e-01,0);
INSERT INTO "model_scores" VALUES('2026-03-03','e4c5ce810cb9','PMP-10007','main','ses','scaled_squared_error',3.19041195393655552248e-01,0);
INSERT INTO "model_scores" VALUES('2026-03-03','e4c5ce810cb9','PMP-10007','main','croston','scaled_squared_error',3.07976753739570507928e-01,0);
INSERT INTO "model_scores" VALUES('2026-03-03','e4c5ce810cb9','PMP-10007','main','sba','scaled_squared_error',3.17947700590082649174e-01,0);
INSERT INTO "model_scores" VALUES('2026-03-03','e4c5ce810cb9','PMP-10007','main','tsb','scaled_squared_error',3.53933651593669240664e-01,0);
INSERT INTO "model_scores" VALUES('2026-03-03','e4c5ce810cb9','PMP-10007','main','combination','scaled_squared_error',2.99113672668228969264e-01,1);
INSERT INTO "model_scores" VALUES('2026-03-03','e4c5ce810cb9','VLV-10003','main','moving_average','scaled_squared_error',2.7101530430126719029e-01,0);
INSERT INTO "model_scores" VALUES('2026-03-03','e4c5ce810cb9','VLV-10003','main','ses','scaled_squared_error',2.84147096738245175107e-01,0);
INSERT INTO "model_scores" VALUES('2026-03-03','e4c5ce810cb9','VLV-10003','main','croston','scaled_squared_error',3.23198082880317483223e-01,0);
INSERT INTO "model_scores" VALUES('2026-03-03','e4c5ce810cb9','VLV-10003','main','sba','scaled_squared_error',2.95074866782270350817e-01,0);
INSERT INTO "model_scores" VALUES('2026-03-03','e4c5ce810cb9','VLV-10003','main','tsb','scaled_squared_error',2.67144844768055944594e-01,0);
INSERT INTO "model_scores" VALUES('2026-03-03','e4c5ce810cb9','VLV-10003','main','combination','scaled_squared_error',2.57771630243882443611e-01,1);
CREATE TABLE open_orders (
	as_of DATE NOT NULL, 
	run_id TEXT NOT NULL, 
	order_id TEXT, 
	item_id TEXT, 
	location_id TEXT, 
	supplier_id TEXT, 
	ordered_on DATE, 
	due_on DATE, 
	quantity DOUBLE, 
	status TEXT
);
INSERT INTO "open_orders" VALUES('2026-03-02','c390b5904ee7','PO-224004','ELC-10008','main','V-103','2026-02-25','2026-03-11',32.0,'open');
INSERT INTO "open_orders" VALUES('2026-03-03','e4c5ce810cb9','PO-224004','ELC-10008','main','V-103','2026-02-25','2026-03-11',32.0,'open');
CREATE TABLE planning_version (
	version_num VARCHAR(32) NOT NULL, 
	CONSTRAINT planning_version_pkc PRIMARY KEY (version_num)
);
INSERT INTO "planning_version" VALUES('0001');
CREATE TABLE planning_views (
	name TEXT NOT NULL, 
	"query" TEXT NOT NULL, 
	PRIMARY KEY (name)
);
INSERT INTO "planning_views" VALUES('current_reorder_points','SELECT * FROM reorder_points WHERE as_of = (SELECT max(as_of) FROM plans)');
INSERT INTO "planning_views" VALUES('current_purchase_recommendations','SELECT * FROM purchase_recommendations WHERE as_of = (SELECT max(as_of) FROM plans)');
INSERT INTO "planning_views" VALUES('current_open_orders','SELECT * FROM open_orders WHERE as_of = (SELECT max(as_of) FROM plans)');
INSERT INTO "planning_views" VALUES('current_forecasts','SELECT * FROM forecasts WHERE as_of = (SELECT max(as_of) FROM plans)');
INSERT INTO "planning_views" VALUES('current_visit_recommendations','SELECT * FROM visit_recommendations WHERE as_of = (SELECT max(as_of) FROM plans)');
INSERT INTO "planning_views" VALUES('current_model_scores','SELECT * FROM model_scores WHERE as_of = (SELECT max(as_of) FROM plans)');
INSERT INTO "planning_views" VALUES('current_histories','SELECT * FROM histories WHERE as_of = (SELECT max(as_of) FROM plans)');
INSERT INTO "planning_views" VALUES('current_alerts','SELECT * FROM alerts WHERE as_of = (SELECT max(as_of) FROM plans)');
INSERT INTO "planning_views" VALUES('current_data_issues','SELECT * FROM data_issues WHERE as_of = (SELECT max(as_of) FROM plans)');
INSERT INTO "planning_views" VALUES('current_item_details','SELECT * FROM item_details WHERE as_of = (SELECT max(as_of) FROM plans)');
INSERT INTO "planning_views" VALUES('current_supplier_details','SELECT * FROM supplier_details WHERE as_of = (SELECT max(as_of) FROM plans)');
INSERT INTO "planning_views" VALUES('current_site_details','SELECT * FROM site_details WHERE as_of = (SELECT max(as_of) FROM plans)');
INSERT INTO "planning_views" VALUES('excess_stock','-- Dead stock (no demand for a year, or ever) and excess stock (more than the order-up-to level
-- plus half a year''s demand). The most valuable first.
WITH judged AS (
    SELECT
        stock.*,
        CASE WHEN idle_days < 365 THEN ''excess'' ELSE ''dead'' END AS kind,
        on_hand - backordered - order_up_to - 182 * daily_demand AS surplus
    FROM current_reorder_points AS stock
    WHERE on_hand > backordered
),

measured AS (
    SELECT
        judged.*,
        CASE WHEN kind = ''dead'' THEN on_hand - backordered ELSE surplus END AS excess
    FROM judged
)

SELECT
    stock.as_of,
    stock.item_id,
    item.description,
    item.category,
    stock.location_id,
    stock.kind,
    stock.on_hand,
    stock.on_order,
    stock.excess,
    stock.excess * stock.unit_value AS excess_value,
    stock.on_hand / nullif(stock.daily_demand, 0) AS days_of_stock,
    stock.idle_days,
    stock.buying
FROM measured AS stock
LEFT JOIN item_details AS item ON item.as_of = stock.as_of AND item.item_id = stock.item_id
WHERE stock.kind = ''dead'' OR stock.excess >= 1
ORDER BY excess_value DESC NULLS LAST, stock.item_id, stock.location_id');
INSERT INTO "planning_views" VALUES('orders_by_supplier','-- What to order and to chase in the current plan, by supplier, the most urgent first.
SELECT
    line.as_of,
    line.supplier_id,
    supplier.name AS supplier_name,
    line.action,
    line.item_id,
    item.description,
    line.location_id,
    line.quantity,
    line.purchase_quantity,
    line.purchase_unit,
    line.value,
    line.order_on,
    line.expected_on,
    line.order_id,
    line.stockout_risk,
    line.money_at_risk,
    line.priority,
    line.reason
FROM current_purchase_recommendations AS line
LEFT JOIN item_details AS item
    ON item.as_of = line.as_of AND item.item_id = line.item_id
LEFT JOIN supplier_details AS supplier
    ON supplier.as_of = line.as_of AND supplier.supplier_id = line.supplier_id
ORDER BY line.supplier_id NULLS LAST, line.priority');
INSERT INTO "planning_views" VALUES('plan_changes','-- What changed since the plan before the current one: orders that are new, dropped or of another
-- quantity, reorder points that moved by over a fifth and over one unit, and visits that moved.
WITH dates AS (
    SELECT max(as_of) AS previous_as_of, (SELECT max(as_of) FROM plans) AS as_of
    FROM plans
    WHERE as_of < (SELECT max(as_of) FROM plans)
),

orders AS (
    SELECT
        line.item_id,
        line.location_id,
        sum(CASE WHEN line.as_of = dates.previous_as_of THEN line.quantity ELSE 0 END) AS earlier,
        sum(CASE WHEN line.as_of = dates.as_of THEN line.quantity ELSE 0 END) AS later
    FROM dates
    JOIN purchase_recommendations AS line ON line.as_of IN (dates.previous_as_of, dates.as_of)
    WHERE line.action = ''order'' AND dates.previous_as_of IS NOT NULL
    GROUP BY line.item_id, line.location_id
),

item_changes AS (
    SELECT
        item_id,
        location_id,
        CASE
            WHEN earlier = 0 THEN ''order_new''
            WHEN later = 0 THEN ''order_dropped''
            ELSE ''order_changed''
        END AS change,
        earlier,
        later
    FROM orders
    WHERE earlier <> later

    UNION ALL

    SELECT
        later.item_id,
        later.location_id,
        ''reorder_point'',
        earlier.reorder_point,
        later.reorder_point
    FROM dates
    JOIN reorder_points AS later ON later.as_of = dates.as_of
    JOIN reorder_points AS earlier
        ON earlier.as_of = dates.previous_as_of
        AND earlier.item_id = later.item_id
        AND earlier.location_id = later.location_id
    WHERE abs(later.reorder_point - earlier.reorder_point) > 0.2 * earlier.reorder_point
        AND abs(later.reorder_point - earlier.reorder_point) > 1
)

SELECT
    dates.as_of,
    dates.previous_as_of,
    item_changes.change,
    item_changes.item_id AS subject_id,
    item.description AS name,
    item_changes.location_id,
    item_changes.earlier AS previous_quantity,
    item_changes.later AS quantity,
    CAST(NULL AS DATE) AS previous_visit_on,
    CAST(NULL AS DATE) AS visit_on
FROM item_changes
CROSS JOIN dates
LEFT JOIN item_details AS item ON item.as_of = dates.as_of AND item.item_id = item_changes.item_id

UNION ALL

SELECT
    dates.as_of,
    dates.previous_as_of,
    CASE WHEN later.visit_on < earlier.visit_on THEN ''visit_earlier'' ELSE ''visit_later'' END,
    later.site_id,
    site.name,
    NULL,
    earlier.quantity,
    later.quantity,
    earlier.visit_on,
    later.visit_on
FROM dates
JOIN visit_recommendations AS later ON later.as_of = dates.as_of
JOIN visit_recommendations AS earlier
    ON earlier.as_of = dates.previous_as_of AND earlier.site_id = later.site_id
LEFT JOIN site_details AS site ON site.as_of = later.as_of AND site.site_id = later.site_id
WHERE later.visit_on <> earlier.visit_on

ORDER BY change, subject_id, location_id');
INSERT INTO "planning_views" VALUES('stock_at_risk','-- Items that owe customers, and live items that are likelier to run short over their cover than
-- their target allows if nothing is done. The likeliest first.
SELECT
    stock.as_of,
    stock.item_id,
    item.description,
    stock.location_id,
    stock.stockout_risk,
    stock.service_level,
    stock.on_hand,
    stock.backordered,
    stock.on_order,
    stock.reorder_point,
    stock.on_hand / nullif(stock.daily_demand, 0) AS days_of_stock,
    stock.lead_time_days,
    stock.buying,
    stock.supplier_id,
    supplier.name AS supplier_name
FROM current_reorder_points AS stock
LEFT JOIN item_details AS item
    ON item.as_of = stock.as_of AND item.item_id = stock.item_id
LEFT JOIN supplier_details AS supplier
    ON supplier.as_of = stock.as_of AND supplier.supplier_id = stock.supplier_id
WHERE stock.backordered > 0
    OR (stock.stockout_risk > 1 - stock.service_level AND stock.buying <> ''discontinued'')
ORDER BY stock.stockout_risk DESC, stock.item_id, stock.location_id');
INSERT INTO "planning_views" VALUES('supplier_lead_times','-- Each supplier''s quoted lead time beside the one learned from its receipts, as means over the
-- items that the current plan buys from it. The most delayed first.
WITH offers AS (
    SELECT DISTINCT
        as_of, supplier_id, item_id,
        quoted_lead_time_days, lead_time_days, long_lead_time_days, orders_received
    FROM current_reorder_points
    WHERE supplier_id IS NOT NULL
)

SELECT
    offers.as_of,
    offers.supplier_id,
    supplier.name AS supplier_name,
    count(*) AS items,
    CAST(sum(offers.orders_received) AS BIGINT) AS orders_received,
    avg(offers.quoted_lead_time_days) AS quoted_lead_time_days,
    avg(offers.lead_time_days) AS lead_time_days,
    avg(offers.long_lead_time_days) AS long_lead_time_days,
    avg(offers.lead_time_days - offers.quoted_lead_time_days) AS delay_days
FROM offers
LEFT JOIN supplier_details AS supplier
    ON supplier.as_of = offers.as_of AND supplier.supplier_id = offers.supplier_id
GROUP BY offers.as_of, offers.supplier_id, supplier.name
ORDER BY delay_days DESC, offers.supplier_id');
INSERT INTO "planning_views" VALUES('visits_this_week','-- The visits of the seven days that start with the current plan''s date, by day and urgency.
SELECT
    visit.as_of,
    visit.visit_on,
    visit.site_id,
    site.name,
    site.area,
    visit.direction,
    visit.quantity,
    site.unit,
    visit.level,
    site.capacity,
    visit.due_on,
    visit.limit_on,
    visit.risk,
    visit.basis,
    visit.priority,
    visit.reason
FROM current_visit_recommendations AS visit
LEFT JOIN site_details AS site ON site.as_of = visit.as_of AND site.site_id = visit.site_id
WHERE visit.visit_on < date(visit.as_of, ''+7 days'')
ORDER BY visit.visit_on, visit.priority');
CREATE TABLE plans (
	as_of DATE NOT NULL, 
	run_id TEXT NOT NULL, 
	published_at DATETIME, 
	facts TEXT, 
	trimmed BOOLEAN, 
	PRIMARY KEY (as_of)
);
INSERT INTO "plans" VALUES('2026-03-02','c390b5904ee7','2026-12-23 18:18:59.646233','{"rows.items": 8.0, "rows.suppliers": 4.0, "rows.item_suppliers": 10.0, "rows.demand": 99.0, "rows.stock": 135.0, "rows.purchase_orders": 16.0, "rows.receipts": 15.0, "rows.overrides": 1.0, "rows.sites": 4.0, "rows.visits": 14.0, "rows.readings": 3.0, "rows.weather": 728.0, "rows.exclusions": 0.0, "age.visits": 13.0, "age.readings": 1.0, "faulty.demand": 1.0, "age.demand": 4.0, "spend": 0.0}',0);
INSERT INTO "plans" VALUES('2026-03-03','e4c5ce810cb9','2026-12-23 18:19:01.355931','{"rows.items": 8.0, "rows.suppliers": 4.0, "rows.item_suppliers": 10.0, "rows.demand": 100.0, "rows.stock": 135.0, "rows.purchase_orders": 16.0, "rows.receipts": 15.0, "rows.overrides": 1.0, "rows.sites": 4.0, "rows.visits": 15.0, "rows.readings": 3.0, "rows.weather": 732.0, "rows.exclusions": 0.0, "age.visits": 1.0, "age.readings": 2.0, "faulty.demand": 1.0, "age.demand": 1.0, "spend": 778.4}',0);
CREATE TABLE purchase_recommendations (
	as_of DATE NOT NULL, 
	run_id TEXT NOT NULL, 
	item_id TEXT, 
	location_id TEXT, 
	supplier_id TEXT, 
	action TEXT, 
	need DOUBLE, 
	quantity DOUBLE, 
	purchase_quantity DOUBLE, 
	purchase_unit TEXT, 
	value DOUBLE, 
	order_on DATE, 
	expected_on DATE, 
	stockout_risk DOUBLE, 
	priority BIGINT, 
	reason TEXT, 
	order_id TEXT, 
	money_at_risk DOUBLE, 
	min_order_qty DOUBLE, 
	order_multiple DOUBLE
);
INSERT INTO "purchase_recommendations" VALUES('2026-03-03','e4c5ce810cb9','BRG-10002','main','V-101','order',80.0,80.0,8.0,'box',778.4,'2026-03-03','2026-03-12',1.14881323542371349688e-01,1,'Order 80 (8 boxes): 14 in stock and on order, against 19 needed for 16 days at 95%; tops up to 94.',NULL,6.30988589328344851026e+00,10.0,10.0);
CREATE TABLE reorder_points (
	as_of DATE NOT NULL, 
	run_id TEXT NOT NULL, 
	item_id TEXT, 
	location_id TEXT, 
	demand_class TEXT, 
	model TEXT, 
	policy TEXT, 
	service_level DOUBLE, 
	lead_time_days DOUBLE, 
	cover_days DOUBLE, 
	expected_demand DOUBLE, 
	safety_stock DOUBLE, 
	reorder_point DOUBLE, 
	order_up_to DOUBLE, 
	on_hand DOUBLE, 
	on_order DOUBLE, 
	position DOUBLE, 
	backordered DOUBLE, 
	counted DOUBLE, 
	counted_on DATE, 
	stockout_risk DOUBLE, 
	daily_demand DOUBLE, 
	idle_days DOUBLE, 
	unit_value DOUBLE, 
	forecast_error DOUBLE, 
	tank_demand DOUBLE, 
	buying TEXT, 
	override TEXT, 
	computed_reorder_point DOUBLE, 
	computed_order_up_to DOUBLE, 
	supplier_id TEXT, 
	quoted_lead_time_days DOUBLE, 
	long_lead_time_days DOUBLE, 
	orders_received BIGINT
);
INSERT INTO "reorder_points" VALUES('2026-03-02','c390b5904ee7','BRG-10002','main','intermittent','combination','negative_binomial',0.95,9.2,16.2,5.98052254255238757707e+00,1.00194774574476124233e+01,16.0,83.0,22.0,0.0,22.0,0.0,22.0,'2026-02-28',1.48808497402657252672e-02,3.72618226950304554101e-01,7.0,9.73,3.23326392824321695584e+00,0.0,'active',NULL,16.0,83.0,'V-101',10.0,12.0,2);
INSERT INTO "reorder_points" VALUES('2026-03-02','c390b5904ee7','BRG-10006','main','intermittent','combination','negative_binomial',0.95,42.05,49.05,6.45338709627273754421e+00,1.35466129037272615671e+01,20.0,20.0,25.0,0.0,25.0,0.0,25.0,'2026-02-28',2.24734401622012289201e-02,1.31567524898526772014e-01,49.0,24.48,2.10364539088611834927e+00,0.0,'active',NULL,20.0,20.0,'V-102',30.0,49.0,2);
INSERT INTO "reorder_points" VALUES('2026-03-02','c390b5904ee7','ELC-10008','main','lumpy','combination','negative_binomial',0.95,13.75,20.75,8.44744592249921,3.55525540775007868892e+01,44.0,44.0,24.0,32.0,56.0,0.0,24.0,'2026-02-28',3.36140904549132243928e-02,4.03219375775618615875e-01,7.0,4.18,9.91677094071883,0.0,'active','set by M. Chen until 2026-05-15 (New maintenance contract)',44.0,44.0,'V-103',14.0,16.0,1);
INSERT INTO "reorder_points" VALUES('2026-03-02','c390b5904ee7','FLT-10001','main','lumpy','combination','negative_binomial',0.98,40.85,47.85,3.67303125565935317808e+00,1.93269687443406468219e+01,23.0,23.0,25.0,0.0,25.0,0.0,25.0,'2026-02-28',1.51849397637786841241e-02,7.67613637546364219188e-02,0.0,27.81,1.89560300465717124218e+00,0.0,'active',NULL,23.0,23.0,'V-102',30.0,50.0,1);
INSERT INTO "reorder_points" VALUES('2026-03-02','c390b5904ee7','FLT-10004','main','intermittent','combination','negative_binomial',0.95,41.05,48.05,5.79685280468405750298e+00,1.0203147195315942497e+01,16.0,16.0,22.0,0.0,22.0,0.0,22.0,'2026-02-28',0.0153557074813973,1.20642097912259257941e-01,35.0,25.85,1.68936061218126898353e+00,0.0,'active',NULL,16.0,16.0,'V-102',30.0,47.0,3);
INSERT INTO "reorder_points" VALUES('2026-03-02','c390b5904ee7','FLT-10004','north','intermittent','combination','negative_binomial',0.95,41.05,48.05,6.43464795661726873809e-01,2.35653520433827301516e+00,3.0,3.0,9.0,0.0,9.0,0.0,9.0,'2026-02-28',1.94914169147915620691e-03,1.33915670272992080869e-02,77.0,25.85,4.08839522678092093244e-01,0.0,'active',NULL,3.0,3.0,'V-102',30.0,47.0,3);
INSERT INTO "reorder_points" VALUES('2026-03-02','c390b5904ee7','IRR-10005','main','lumpy','combination','negative_binomial',0.95,8.95,15.95,7.28535787608137086479e-01,3.27146421239186313556e+00,4.0,21.0,17.0,0.0,17.0,0.0,17.0,'2026-02-28',9.76716241086212667854e-03,4.59644030036679557271e-02,42.0,12.5,2.20769015182083938597e+00,0.0,'active',NULL,4.0,21.0,'V-101',10.0,12.0,1);
INSERT INTO "reorder_points" VALUES('2026-03-02','c390b5904ee7','PMP-10007','main','lumpy','combination','negative_binomial',0.95,12.65,19.65,6.67508178430559517835e+00,1.03249182156944048212e+01,17.0,27.0,20.0,0.0,20.0,0.0,20.0,'2026-02-28',2.07766902601578956621e-02,3.3543124544249230956e-01,0.0,261.13,2.78224855573581564271e+00,0.0,'active',NULL,17.0,27.0,'V-104',14.0,14.0,3);
INSERT INTO "reorder_points" VALUES('2026-03-02','c390b5904ee7','VLV-10003','main','lumpy','combination','negative_binomial',0.95,13.8,20.8,4.45262770799617868533e+00,1.45473722920038213142e+01,19.0,19.0,30.0,0.0,30.0,0.0,30.0,'2026-02-28',1.81397140067476037028e-02,2.14068639807508537264e-01,14.0,16.31,3.99849569530229276281e+00,0.0,'active',NULL,19.0,19.0,'V-103',14.0,17.0,2);
INSERT INTO "reorder_points" VALUES('2026-03-03','e4c5ce810cb9','BRG-10002','main','intermittent','combination','negative_binomial',0.95,9.2,16.2,7.35079804647021539665e+00,1.16492019535297846037e+01,19.0,94.0,14.0,0.0,14.0,0.0,22.0,'2026-02-28',1.14881323542371349688e-01,4.57993647755153610034e-01,0.0,9.73,3.534822021448158047e+00,0.0,'active',NULL,19.0,94.0,'V-101',10.0,12.0,2);
INSERT INTO "reorder_points" VALUES('2026-03-03','e4c5ce810cb9','BRG-10006','main','intermittent','combination','negative_binomial',0.95,42.05,49.05,6.23224058531399549565e+00,1.27677594146860045047e+01,19.0,19.0,25.0,0.0,25.0,0.0,25.0,'2026-02-28',2.12354268721980168899e-02,1.27058931402935726406e-01,49.0,24.48,2.06522303166855181189e+00,0.0,'active',NULL,19.0,19.0,'V-102',30.0,49.0,2);
INSERT INTO "reorder_points" VALUES('2026-03-03','e4c5ce810cb9','ELC-10008','main','lumpy','combination','negative_binomial',0.95,13.75,20.75,6.83155045714019326652e+00,2.7168449542859807622e+01,34.0,34.0,24.0,32.0,56.0,0.0,24.0,'2026-02-28',2.00094140358893744779e-02,3.2608832730979436798e-01,7.0,4.18,7.69160187553988272668e+00,0.0,'active','set by M. Chen until 2026-05-15 (New maintenance contract)',34.0,34.0,'V-103',14.0,16.0,1);
INSERT INTO "reorder_points" VALUES('2026-03-03','e4c5ce810cb9','FLT-10001','main','lumpy','combination','negative_binomial',0.98,40.85,47.85,3.73780621269020807417e+00,1.92621937873097905935e+01,23.0,23.0,25.0,0.0,25.0,0.0,25.0,'2026-02-28',1.48058002179946024412e-02,0.0781150723655216,0.0,27.81,1.88536833542370052541e+00,0.0,'active',NULL,23.0,23.0,'V-102',30.0,50.0,1);
INSERT INTO "reorder_points" VALUES('2026-03-03','e4c5ce810cb9','FLT-10004','main','intermittent','combination','negative_binomial',0.95,41.05,48.05,5.91518601573581825903e+00,1.00848139842641817411e+01,16.0,16.0,22.0,0.0,22.0,0.0,22.0,'2026-02-28',1.27344208008653182739e-02,1.2310480781968401176e-01,35.0,25.85,1.62978596301304978766e+00,0.0,'active',NULL,16.0,16.0,'V-102',30.0,47.0,3);
INSERT INTO "reorder_points" VALUES('2026-03-03','e4c5ce810cb9','FLT-10004','north','intermittent','combination','negative_binomial',0.95,41.05,48.05,6.37692053635173339287e-01,2.36230794636482688275e+00,3.0,3.0,9.0,0.0,9.0,0.0,9.0,'2026-02-28',1.748709645330153448e-03,1.32714267145717639689e-02,77.0,25.85,4.0051043385914114614e-01,0.0,'active',NULL,3.0,3.0,'V-102',30.0,47.0,3);
INSERT INTO "reorder_points" VALUES('2026-03-03','e4c5ce810cb9','IRR-10005','main','lumpy','combination','negative_binomial',0.95,8.95,15.95,1.28772190128789709717e+00,5.71227809871210290282e+00,7.0,35.0,17.0,0.0,17.0,0.0,17.0,'2026-02-28',0.00930594741050221,8.12442839929272686561e-02,42.0,12.5,2.09530771734815202123e+00,0.0,'active',NULL,7.0,35.0,'V-101',10.0,12.0,1);
INSERT INTO "reorder_points" VALUES('2026-03-03','e4c5ce810cb9','PMP-10007','main','lumpy','combination','negative_binomial',0.95,12.65,19.65,6.19353691157816932388e+00,9.80646308842183,16.0,26.0,20.0,0.0,20.0,0.0,20.0,'2026-02-28',1.63635570651308667744e-02,3.11233010632068707312e-01,0.0,261.13,2.65198437175294809975e+00,0.0,'active',NULL,16.0,26.0,'V-104',14.0,14.0,3);
INSERT INTO "reorder_points" VALUES('2026-03-03','e4c5ce810cb9','VLV-10003','main','lumpy','combination','negative_binomial',0.95,13.8,20.8,4.77935106126277453597e+00,1.42206489387372254635e+01,19.0,19.0,30.0,0.0,30.0,0.0,30.0,'2026-02-28',1.47048676318326694556e-02,2.29776493329941128296e-01,14.0,16.31,3.76846972593502638204e+00,0.0,'active',NULL,19.0,19.0,'V-103',14.0,17.0,2);
CREATE TABLE runs (
	as_of DATE NOT NULL, 
	run_id TEXT NOT NULL, 
	status TEXT, 
	started_at DATETIME, 
	finished_at DATETIME, 
	version TEXT, 
	settings TEXT, 
	message TEXT, 
	PRIMARY KEY (run_id)
);
INSERT INTO "runs" VALUES('2026-03-02','c390b5904ee7','published','2026-12-23 18:18:54.898308','2026-12-23 18:18:59.647247','0.1.0','{"timezone":"UTC","source":"sqlite:///erp.db","warehouse":"sqlite:///planning.db","queries":null,"expectations":null,"snapshots":"snapshots","reports":"reports","shards":null,"input":{"columns":{},"statuses":{},"date_order":null,"decimal_mark":null,"encoding":null},"forecasting":{"fitting":"auto","smoothing_weight":0.1,"moving_average_periods":12,"history_periods":null,"cap_freaks":true,"seasons":true,"candidates":["moving_average","ses","croston","sba","tsb"],"selection":"combine","selection_measure":"error","drift":"correct"},"purchasing":{"period":"week","review_days":7,"service_level":0.95,"service_measure":"cycle","shortage":"backorder","model":"auto","policy":"auto","holding_rate":0.25,"overdue_days":90,"budget":null},"tanks":{"service_level":0.95,"lead_time_days":1,"method":"auto","sensor_model":"sba","same_day_tickets":"sum","country":null},"guards":{"stale":"warn","stale_days":7,"shrunk":"stop","shrunk_share":0.5,"set_aside":"stop","set_aside_share":0.25,"spend":"warn","spend_factor":3.0},"retention":{"detail_days":14,"snapshot_days":7}}','9 reorder points, 0 purchase lines, 4 visit dates, 3 alerts, 2 data issues.');
INSERT INTO "runs" VALUES('2026-03-03','e4c5ce810cb9','published','2026-12-23 18:18:59.724665','2026-12-23 18:19:01.356875','0.1.0','{"timezone":"UTC","source":"sqlite:///erp.db","warehouse":"sqlite:///planning.db","queries":null,"expectations":null,"snapshots":"snapshots","reports":"reports","shards":null,"input":{"columns":{},"statuses":{},"date_order":null,"decimal_mark":null,"encoding":null},"forecasting":{"fitting":"auto","smoothing_weight":0.1,"moving_average_periods":12,"history_periods":null,"cap_freaks":true,"seasons":true,"candidates":["moving_average","ses","croston","sba","tsb"],"selection":"combine","selection_measure":"error","drift":"correct"},"purchasing":{"period":"week","review_days":7,"service_level":0.95,"service_measure":"cycle","shortage":"backorder","model":"auto","policy":"auto","holding_rate":0.25,"overdue_days":90,"budget":null},"tanks":{"service_level":0.95,"lead_time_days":1,"method":"auto","sensor_model":"sba","same_day_tickets":"sum","country":null},"guards":{"stale":"warn","stale_days":7,"shrunk":"stop","shrunk_share":0.5,"set_aside":"stop","set_aside_share":0.25,"spend":"warn","spend_factor":3.0},"retention":{"detail_days":14,"snapshot_days":7}}','9 reorder points, 1 purchase lines, 4 visit dates, 3 alerts, 2 data issues.');
CREATE TABLE site_details (
	as_of DATE NOT NULL, 
	run_id TEXT NOT NULL, 
	site_id TEXT, 
	name TEXT, 
	unit TEXT, 
	area TEXT, 
	capacity DOUBLE, 
	reserve DOUBLE
);
INSERT INTO "site_details" VALUES('2026-03-02','c390b5904ee7','T-1001','Nguyen Farms, 949 Maple Ave','L','Valley',2200.0,220.0);
INSERT INTO "site_details" VALUES('2026-03-02','c390b5904ee7','T-1002','Thibault Auto Service, 356 Ridge Rd','L','East',2200.0,110.0);
INSERT INTO "site_details" VALUES('2026-03-02','c390b5904ee7','T-1003','Hayes Transport, 748 Mill Rd','L','East',1200.0,120.0);
INSERT INTO "site_details" VALUES('2026-03-02','c390b5904ee7','T-1004','Tanaka Transport, 493 Station St','L','Valley',1200.0,120.0);
INSERT INTO "site_details" VALUES('2026-03-03','e4c5ce810cb9','T-1001','Nguyen Farms, 949 Maple Ave','L','Valley',2200.0,220.0);
INSERT INTO "site_details" VALUES('2026-03-03','e4c5ce810cb9','T-1002','Thibault Auto Service, 356 Ridge Rd','L','East',2200.0,110.0);
INSERT INTO "site_details" VALUES('2026-03-03','e4c5ce810cb9','T-1003','Hayes Transport, 748 Mill Rd','L','East',1200.0,120.0);
INSERT INTO "site_details" VALUES('2026-03-03','e4c5ce810cb9','T-1004','Tanaka Transport, 493 Station St','L','Valley',1200.0,120.0);
CREATE TABLE supplier_details (
	as_of DATE NOT NULL, 
	run_id TEXT NOT NULL, 
	supplier_id TEXT, 
	name TEXT, 
	order_days TEXT, 
	min_order_value DOUBLE
);
INSERT INTO "supplier_details" VALUES('2026-03-02','c390b5904ee7','V-101','Weber Wholesale','Mon-Fri',NULL);
INSERT INTO "supplier_details" VALUES('2026-03-02','c390b5904ee7','V-102','Campbell & Sons','Mon-Fri',NULL);
INSERT INTO "supplier_details" VALUES('2026-03-02','c390b5904ee7','V-103','Pelletier Manufacturing',NULL,NULL);
INSERT INTO "supplier_details" VALUES('2026-03-02','c390b5904ee7','V-104','Walsh Distribution',NULL,NULL);
INSERT INTO "supplier_details" VALUES('2026-03-03','e4c5ce810cb9','V-101','Weber Wholesale','Mon-Fri',NULL);
INSERT INTO "supplier_details" VALUES('2026-03-03','e4c5ce810cb9','V-102','Campbell & Sons','Mon-Fri',NULL);
INSERT INTO "supplier_details" VALUES('2026-03-03','e4c5ce810cb9','V-103','Pelletier Manufacturing',NULL,NULL);
INSERT INTO "supplier_details" VALUES('2026-03-03','e4c5ce810cb9','V-104','Walsh Distribution',NULL,NULL);
CREATE TABLE visit_recommendations (
	as_of DATE NOT NULL, 
	run_id TEXT NOT NULL, 
	site_id TEXT, 
	direction TEXT, 
	basis TEXT, 
	method TEXT, 
	level DOUBLE, 
	daily_usage DOUBLE, 
	limit_on DATE, 
	due_on DATE, 
	visit_on DATE, 
	quantity DOUBLE, 
	risk DOUBLE, 
	priority BIGINT, 
	reason TEXT
);
INSERT INTO "visit_recommendations" VALUES('2026-03-02','c390b5904ee7','T-1001','delivery','visits','tracked',0.0,4.39326338858411062898e+01,'2026-01-16','2026-01-02','2026-03-03',2200.0,9.7503426880315313685e-01,1,'Going by its visits, last on Fri 28 Nov, it holds 0 of 2,200 L and uses 43.9 L a day, so it was probably at its reserve by Fri 16 Jan; Fri 2 Jan was the last morning that is 95% safe, but no truck can come before Tue 3 Mar (risk 98%).');
INSERT INTO "visit_recommendations" VALUES('2026-03-02','c390b5904ee7','T-1002','collection','visits','tracked',1.15328571396446182006e+03,1.67142857092340868518e+01,'2026-04-28','2026-03-26','2026-03-26',1.55442857098519311874e+03,4.79087663007397093761e-02,3,'Going by its visits, last on Tue 23 Dec, it holds 1,150 of 2,200 L and fills by 16.7 L a day, so it should be at its reserve by Tue 28 Apr; Thu 26 Mar is the last morning that is 95% safe.');
INSERT INTO "visit_recommendations" VALUES('2026-03-02','c390b5904ee7','T-1003','delivery','sensor','tracked',4.16395986175356938455e+02,1.98931215351087971043e+01,'2026-03-17','2026-03-11','2026-03-11',9.62630615116650346831e+02,0.0358002761211157,2,'By its sensor it holds 416 of 1,200 L and uses 19.9 L a day, so it should be at its reserve by Tue 17 Mar; Wed 11 Mar is the last morning that is 95% safe.');
INSERT INTO "visit_recommendations" VALUES('2026-03-02','c390b5904ee7','T-1004','delivery','visits','tracked',1.00521135184458103143e+03,1.49636218179890274622e+01,'2026-05-01','2026-04-14','2026-04-14',8.37979776751423287382e+02,4.66576219666976071964e-02,4,'Going by its visits, last on Tue 17 Feb, it holds 1,010 of 1,200 L and uses 15 L a day, so it should be at its reserve by Fri 1 May; Tue 14 Apr is the last morning that is 95% safe.');
INSERT INTO "visit_recommendations" VALUES('2026-03-03','e4c5ce810cb9','T-1001','delivery','visits','tracked',0.0,4.17328422576792306113e+01,'2026-01-21','2025-12-30','2026-03-04',2200.0,8.43802966112972119283e-01,1,'Going by its visits, last on Fri 28 Nov, it holds 0 of 2,200 L and uses 41.7 L a day, so it was probably at its reserve by Wed 21 Jan; Tue 30 Dec was the last morning that is 95% safe, but no truck can come before Wed 4 Mar (risk 84%).');
INSERT INTO "visit_recommendations" VALUES('2026-03-03','e4c5ce810cb9','T-1002','collection','visits','tracked',1.88969323044279065015e+01,18.7966792740802,'2026-06-24','2026-05-10','2026-05-08',1.24322516530791972401e+03,0.040345666468018,4,'Going by its visits, last on Mon 2 Mar, it holds 18.9 of 2,200 L and fills by 18.8 L a day, so it should be at its reserve by Wed 24 Jun; Sun 10 May is the last morning that is 95% safe, and Fri 8 May the last visit day before it.');
INSERT INTO "visit_recommendations" VALUES('2026-03-03','e4c5ce810cb9','T-1003','delivery','sensor','tracked',3.96895986175356938483e+02,1.98414366894070148816e+01,'2026-03-17','2026-03-11','2026-03-11',9.61826646907820077131e+02,0.0375586350995416,2,'By its sensor it holds 397 of 1,200 L and uses 19.8 L a day, so it should be at its reserve by Tue 17 Mar; Wed 11 Mar is the last morning that is 95% safe.');
INSERT INTO "visit_recommendations" VALUES('2026-03-03','e4c5ce810cb9','T-1004','delivery','visits','tracked',990.656476997269,1.49460253504406956892e+01,'2026-05-01','2026-04-05','2026-04-03',6.72960861660512932747e+02,3.34246255636244590792e-02,3,'Going by its visits, last on Tue 17 Feb, it holds 991 of 1,200 L and uses 14.9 L a day, so it should be at its reserve by Fri 1 May; Sun 5 Apr is the last morning that is 95% safe, and Fri 3 Apr the last visit day before it.');
CREATE INDEX reorder_points_by_date ON reorder_points (as_of, item_id);
CREATE INDEX purchase_recommendations_by_date ON purchase_recommendations (as_of, item_id);
CREATE INDEX open_orders_by_date ON open_orders (as_of, item_id);
CREATE INDEX forecasts_by_date ON forecasts (as_of, item_id);
CREATE INDEX visit_recommendations_by_date ON visit_recommendations (as_of, site_id);
CREATE INDEX model_scores_by_date ON model_scores (as_of, subject_id);
CREATE INDEX histories_by_date ON histories (as_of, subject_id);
CREATE INDEX alerts_by_date ON alerts (as_of, subject_id);
CREATE INDEX data_issues_by_date ON data_issues (as_of, subject_id);
CREATE INDEX item_details_by_date ON item_details (as_of, item_id);
CREATE INDEX supplier_details_by_date ON supplier_details (as_of, supplier_id);
CREATE INDEX site_details_by_date ON site_details (as_of, site_id);
CREATE VIEW current_reorder_points AS
SELECT * FROM reorder_points WHERE as_of = (SELECT max(as_of) FROM plans);
CREATE VIEW current_purchase_recommendations AS
SELECT * FROM purchase_recommendations WHERE as_of = (SELECT max(as_of) FROM plans);
CREATE VIEW current_open_orders AS
SELECT * FROM open_orders WHERE as_of = (SELECT max(as_of) FROM plans);
CREATE VIEW current_forecasts AS
SELECT * FROM forecasts WHERE as_of = (SELECT max(as_of) FROM plans);
CREATE VIEW current_visit_recommendations AS
SELECT * FROM visit_recommendations WHERE as_of = (SELECT max(as_of) FROM plans);
CREATE VIEW current_model_scores AS
SELECT * FROM model_scores WHERE as_of = (SELECT max(as_of) FROM plans);
CREATE VIEW current_histories AS
SELECT * FROM histories WHERE as_of = (SELECT max(as_of) FROM plans);
CREATE VIEW current_alerts AS
SELECT * FROM alerts WHERE as_of = (SELECT max(as_of) FROM plans);
CREATE VIEW current_data_issues AS
SELECT * FROM data_issues WHERE as_of = (SELECT max(as_of) FROM plans);
CREATE VIEW current_item_details AS
SELECT * FROM item_details WHERE as_of = (SELECT max(as_of) FROM plans);
CREATE VIEW current_supplier_details AS
SELECT * FROM supplier_details WHERE as_of = (SELECT max(as_of) FROM plans);
CREATE VIEW current_site_details AS
SELECT * FROM site_details WHERE as_of = (SELECT max(as_of) FROM plans);
CREATE VIEW excess_stock AS
-- Dead stock (no demand for a year, or ever) and excess stock (more than the order-up-to level
-- plus half a year's demand). The most valuable first.
WITH judged AS (
    SELECT
        stock.*,
        CASE WHEN idle_days < 365 THEN 'excess' ELSE 'dead' END AS kind,
        on_hand - backordered - order_up_to - 182 * daily_demand AS surplus
    FROM current_reorder_points AS stock
    WHERE on_hand > backordered
),

measured AS (
    SELECT
        judged.*,
        CASE WHEN kind = 'dead' THEN on_hand - backordered ELSE surplus END AS excess
    FROM judged
)

SELECT
    stock.as_of,
    stock.item_id,
    item.description,
    item.category,
    stock.location_id,
    stock.kind,
    stock.on_hand,
    stock.on_order,
    stock.excess,
    stock.excess * stock.unit_value AS excess_value,
    stock.on_hand / nullif(stock.daily_demand, 0) AS days_of_stock,
    stock.idle_days,
    stock.buying
FROM measured AS stock
LEFT JOIN item_details AS item ON item.as_of = stock.as_of AND item.item_id = stock.item_id
WHERE stock.kind = 'dead' OR stock.excess >= 1
ORDER BY excess_value DESC NULLS LAST, stock.item_id, stock.location_id;
CREATE VIEW orders_by_supplier AS
-- What to order and to chase in the current plan, by supplier, the most urgent first.
SELECT
    line.as_of,
    line.supplier_id,
    supplier.name AS supplier_name,
    line.action,
    line.item_id,
    item.description,
    line.location_id,
    line.quantity,
    line.purchase_quantity,
    line.purchase_unit,
    line.value,
    line.order_on,
    line.expected_on,
    line.order_id,
    line.stockout_risk,
    line.money_at_risk,
    line.priority,
    line.reason
FROM current_purchase_recommendations AS line
LEFT JOIN item_details AS item
    ON item.as_of = line.as_of AND item.item_id = line.item_id
LEFT JOIN supplier_details AS supplier
    ON supplier.as_of = line.as_of AND supplier.supplier_id = line.supplier_id
ORDER BY line.supplier_id NULLS LAST, line.priority;
CREATE VIEW plan_changes AS
-- What changed since the plan before the current one: orders that are new, dropped or of another
-- quantity, reorder points that moved by over a fifth and over one unit, and visits that moved.
WITH dates AS (
    SELECT max(as_of) AS previous_as_of, (SELECT max(as_of) FROM plans) AS as_of
    FROM plans
    WHERE as_of < (SELECT max(as_of) FROM plans)
),

orders AS (
    SELECT
        line.item_id,
        line.location_id,
        sum(CASE WHEN line.as_of = dates.previous_as_of THEN line.quantity ELSE 0 END) AS earlier,
        sum(CASE WHEN line.as_of = dates.as_of THEN line.quantity ELSE 0 END) AS later
    FROM dates
    JOIN purchase_recommendations AS line ON line.as_of IN (dates.previous_as_of, dates.as_of)
    WHERE line.action = 'order' AND dates.previous_as_of IS NOT NULL
    GROUP BY line.item_id, line.location_id
),

item_changes AS (
    SELECT
        item_id,
        location_id,
        CASE
            WHEN earlier = 0 THEN 'order_new'
            WHEN later = 0 THEN 'order_dropped'
            ELSE 'order_changed'
        END AS change,
        earlier,
        later
    FROM orders
    WHERE earlier <> later

    UNION ALL

    SELECT
        later.item_id,
        later.location_id,
        'reorder_point',
        earlier.reorder_point,
        later.reorder_point
    FROM dates
    JOIN reorder_points AS later ON later.as_of = dates.as_of
    JOIN reorder_points AS earlier
        ON earlier.as_of = dates.previous_as_of
        AND earlier.item_id = later.item_id
        AND earlier.location_id = later.location_id
    WHERE abs(later.reorder_point - earlier.reorder_point) > 0.2 * earlier.reorder_point
        AND abs(later.reorder_point - earlier.reorder_point) > 1
)

SELECT
    dates.as_of,
    dates.previous_as_of,
    item_changes.change,
    item_changes.item_id AS subject_id,
    item.description AS name,
    item_changes.location_id,
    item_changes.earlier AS previous_quantity,
    item_changes.later AS quantity,
    CAST(NULL AS DATE) AS previous_visit_on,
    CAST(NULL AS DATE) AS visit_on
FROM item_changes
CROSS JOIN dates
LEFT JOIN item_details AS item ON item.as_of = dates.as_of AND item.item_id = item_changes.item_id

UNION ALL

SELECT
    dates.as_of,
    dates.previous_as_of,
    CASE WHEN later.visit_on < earlier.visit_on THEN 'visit_earlier' ELSE 'visit_later' END,
    later.site_id,
    site.name,
    NULL,
    earlier.quantity,
    later.quantity,
    earlier.visit_on,
    later.visit_on
FROM dates
JOIN visit_recommendations AS later ON later.as_of = dates.as_of
JOIN visit_recommendations AS earlier
    ON earlier.as_of = dates.previous_as_of AND earlier.site_id = later.site_id
LEFT JOIN site_details AS site ON site.as_of = later.as_of AND site.site_id = later.site_id
WHERE later.visit_on <> earlier.visit_on

ORDER BY change, subject_id, location_id;
CREATE VIEW stock_at_risk AS
-- Items that owe customers, and live items that are likelier to run short over their cover than
-- their target allows if nothing is done. The likeliest first.
SELECT
    stock.as_of,
    stock.item_id,
    item.description,
    stock.location_id,
    stock.stockout_risk,
    stock.service_level,
    stock.on_hand,
    stock.backordered,
    stock.on_order,
    stock.reorder_point,
    stock.on_hand / nullif(stock.daily_demand, 0) AS days_of_stock,
    stock.lead_time_days,
    stock.buying,
    stock.supplier_id,
    supplier.name AS supplier_name
FROM current_reorder_points AS stock
LEFT JOIN item_details AS item
    ON item.as_of = stock.as_of AND item.item_id = stock.item_id
LEFT JOIN supplier_details AS supplier
    ON supplier.as_of = stock.as_of AND supplier.supplier_id = stock.supplier_id
WHERE stock.backordered > 0
    OR (stock.stockout_risk > 1 - stock.service_level AND stock.buying <> 'discontinued')
ORDER BY stock.stockout_risk DESC, stock.item_id, stock.location_id;
CREATE VIEW supplier_lead_times AS
-- Each supplier's quoted lead time beside the one learned from its receipts, as means over the
-- items that the current plan buys from it. The most delayed first.
WITH offers AS (
    SELECT DISTINCT
        as_of, supplier_id, item_id,
        quoted_lead_time_days, lead_time_days, long_lead_time_days, orders_received
    FROM current_reorder_points
    WHERE supplier_id IS NOT NULL
)

SELECT
    offers.as_of,
    offers.supplier_id,
    supplier.name AS supplier_name,
    count(*) AS items,
    CAST(sum(offers.orders_received) AS BIGINT) AS orders_received,
    avg(offers.quoted_lead_time_days) AS quoted_lead_time_days,
    avg(offers.lead_time_days) AS lead_time_days,
    avg(offers.long_lead_time_days) AS long_lead_time_days,
    avg(offers.lead_time_days - offers.quoted_lead_time_days) AS delay_days
FROM offers
LEFT JOIN supplier_details AS supplier
    ON supplier.as_of = offers.as_of AND supplier.supplier_id = offers.supplier_id
GROUP BY offers.as_of, offers.supplier_id, supplier.name
ORDER BY delay_days DESC, offers.supplier_id;
CREATE VIEW visits_this_week AS
-- The visits of the seven days that start with the current plan's date, by day and urgency.
SELECT
    visit.as_of,
    visit.visit_on,
    visit.site_id,
    site.name,
    site.area,
    visit.direction,
    visit.quantity,
    site.unit,
    visit.level,
    site.capacity,
    visit.due_on,
    visit.limit_on,
    visit.risk,
    visit.basis,
    visit.priority,
    visit.reason
FROM current_visit_recommendations AS visit
LEFT JOIN site_details AS site ON site.as_of = visit.as_of AND site.site_id = visit.site_id
WHERE visit.visit_on < date(visit.as_of, '+7 days')
ORDER BY visit.visit_on, visit.priority;
COMMIT;
