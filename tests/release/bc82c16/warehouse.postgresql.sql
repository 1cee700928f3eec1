--
-- PostgreSQL database dump
--


-- Dumped from database version 15.20 (Debian 15.20-0+deb12u1)
-- Dumped by pg_dump version 15.20 (Debian 15.20-0+deb12u1)

SET statement_timeout = 0;
SET lock_timeout = 0;
SET idle_in_transaction_session_timeout = 0;
SET client_encoding = 'UTF8';
SET standard_conforming_strings = on;
SELECT pg_catalog.set_config('search_path', '', false);
SET check_function_bodies = false;
SET xmloption = content;
SET client_min_messages = warning;
SET row_security = off;

SET default_tablespace = '';

SET default_table_access_method = heap;

--
-- Name: alerts; Type: TABLE; Schema: public; Owner: -
--

CREATE TABLE public.alerts (
    as_of date NOT NULL,
    run_id text NOT NULL,
    subject_id text,
    location_id text,
    kind text,
    message text
);


--
-- Name: TABLE alerts; Type: COMMENT; Schema: public; Owner: -
--

COMMENT ON TABLE public.alerts IS 'One row per thing to look at.';


--
-- Name: COLUMN alerts.as_of; Type: COMMENT; Schema: public; Owner: -
--

COMMENT ON COLUMN public.alerts.as_of IS 'The morning that was planned.';


--
-- Name: COLUMN alerts.run_id; Type: COMMENT; Schema: public; Owner: -
--

COMMENT ON COLUMN public.alerts.run_id IS 'The attempt that wrote the row.';


--
-- Name: COLUMN alerts.subject_id; Type: COMMENT; Schema: public; Owner: -
--

COMMENT ON COLUMN public.alerts.subject_id IS 'The item, site or supplier; empty for what concerns all items.';


--
-- Name: COLUMN alerts.location_id; Type: COMMENT; Schema: public; Owner: -
--

COMMENT ON COLUMN public.alerts.location_id IS 'The item''s location; empty for anything else.';


--
-- Name: COLUMN alerts.kind; Type: COMMENT; Schema: public; Owner: -
--

COMMENT ON COLUMN public.alerts.kind IS 'A short, stable name for what was noticed.';


--
-- Name: COLUMN alerts.message; Type: COMMENT; Schema: public; Owner: -
--

COMMENT ON COLUMN public.alerts.message IS 'What was noticed, and what the plan did about it.';


--
-- Name: backtests; Type: TABLE; Schema: public; Owner: -
--

CREATE TABLE public.backtests (
    starts_on date,
    ends_on date,
    part text,
    segment_by text,
    segment text,
    measure text,
    subjects bigint,
    promised double precision,
    planned double precision,
    actual double precision,
    simple_rule double precision,
    saving_on_actual double precision,
    saving_on_actual_low double precision,
    saving_on_actual_high double precision,
    saving_on_rule double precision,
    saving_on_rule_low double precision,
    saving_on_rule_high double precision
);


--
-- Name: TABLE backtests; Type: COMMENT; Schema: public; Owner: -
--

COMMENT ON TABLE public.backtests IS 'One row per backtest, segment and measure.';


--
-- Name: COLUMN backtests.starts_on; Type: COMMENT; Schema: public; Owner: -
--

COMMENT ON COLUMN public.backtests.starts_on IS 'First day replayed.';


--
-- Name: COLUMN backtests.ends_on; Type: COMMENT; Schema: public; Owner: -
--

COMMENT ON COLUMN public.backtests.ends_on IS 'Last day replayed.';


--
-- Name: COLUMN backtests.part; Type: COMMENT; Schema: public; Owner: -
--

COMMENT ON COLUMN public.backtests.part IS 'Which half of the plan. One of: purchasing, tanks.';


--
-- Name: COLUMN backtests.segment_by; Type: COMMENT; Schema: public; Owner: -
--

COMMENT ON COLUMN public.backtests.segment_by IS 'How items or sites are grouped. One of: all, class, category.';


--
-- Name: COLUMN backtests.segment; Type: COMMENT; Schema: public; Owner: -
--

COMMENT ON COLUMN public.backtests.segment IS 'The demand class, the basis of a site''s dates, the category, or `all`.';


--
-- Name: COLUMN backtests.measure; Type: COMMENT; Schema: public; Owner: -
--

COMMENT ON COLUMN public.backtests.measure IS 'What is counted, such as `service`, `stock_value` or `visits`.';


--
-- Name: COLUMN backtests.subjects; Type: COMMENT; Schema: public; Owner: -
--

COMMENT ON COLUMN public.backtests.subjects IS 'The items or sites replayed in the segment. Unit: count.';


--
-- Name: COLUMN backtests.promised; Type: COMMENT; Schema: public; Owner: -
--

COMMENT ON COLUMN public.backtests.promised IS 'For service, the mean target. Unit: 0 to 1.';


--
-- Name: COLUMN backtests.planned; Type: COMMENT; Schema: public; Owner: -
--

COMMENT ON COLUMN public.backtests.planned IS 'Had the plans been followed. Unit: the measure''s.';


--
-- Name: COLUMN backtests.actual; Type: COMMENT; Schema: public; Owner: -
--

COMMENT ON COLUMN public.backtests.actual IS 'What the company did; empty if its records do not say. Unit: the measure''s.';


--
-- Name: COLUMN backtests.simple_rule; Type: COMMENT; Schema: public; Owner: -
--

COMMENT ON COLUMN public.backtests.simple_rule IS 'Under a plain min/max or fixed-reserve rule. Unit: the measure''s.';


--
-- Name: COLUMN backtests.saving_on_actual; Type: COMMENT; Schema: public; Owner: -
--

COMMENT ON COLUMN public.backtests.saving_on_actual IS '1 less `planned` over `actual`, where less is better. Unit: share.';


--
-- Name: COLUMN backtests.saving_on_actual_low; Type: COMMENT; Schema: public; Owner: -
--

COMMENT ON COLUMN public.backtests.saving_on_actual_low IS 'Lower end of its 95% interval. Unit: share.';


--
-- Name: COLUMN backtests.saving_on_actual_high; Type: COMMENT; Schema: public; Owner: -
--

COMMENT ON COLUMN public.backtests.saving_on_actual_high IS 'Upper end of its 95% interval. Unit: share.';


--
-- Name: COLUMN backtests.saving_on_rule; Type: COMMENT; Schema: public; Owner: -
--

COMMENT ON COLUMN public.backtests.saving_on_rule IS '1 less `planned` over `simple_rule`, where less is better. Unit: share.';


--
-- Name: COLUMN backtests.saving_on_rule_low; Type: COMMENT; Schema: public; Owner: -
--

COMMENT ON COLUMN public.backtests.saving_on_rule_low IS 'Lower end of its 95% interval. Unit: share.';


--
-- Name: COLUMN backtests.saving_on_rule_high; Type: COMMENT; Schema: public; Owner: -
--

COMMENT ON COLUMN public.backtests.saving_on_rule_high IS 'Upper end of its 95% interval. Unit: share.';


--
-- Name: plans; Type: TABLE; Schema: public; Owner: -
--

CREATE TABLE public.plans (
    as_of date NOT NULL,
    run_id text NOT NULL,
    published_at timestamp with time zone,
    facts text,
    trimmed boolean
);


--
-- Name: TABLE plans; Type: COMMENT; Schema: public; Owner: -
--

COMMENT ON TABLE public.plans IS 'One row per published date.';


--
-- Name: COLUMN plans.as_of; Type: COMMENT; Schema: public; Owner: -
--

COMMENT ON COLUMN public.plans.as_of IS 'The morning that was planned.';


--
-- Name: COLUMN plans.run_id; Type: COMMENT; Schema: public; Owner: -
--

COMMENT ON COLUMN public.plans.run_id IS 'The attempt that wrote the row.';


--
-- Name: COLUMN plans.published_at; Type: COMMENT; Schema: public; Owner: -
--

COMMENT ON COLUMN public.plans.published_at IS 'When its rows were written, in UTC.';


--
-- Name: COLUMN plans.facts; Type: COMMENT; Schema: public; Owner: -
--

COMMENT ON COLUMN public.plans.facts IS 'Row counts and spend as JSON, with which later nights are compared.';


--
-- Name: COLUMN plans.trimmed; Type: COMMENT; Schema: public; Owner: -
--

COMMENT ON COLUMN public.plans.trimmed IS 'Whether its rows in the bulky tables have been deleted.';


--
-- Name: current_alerts; Type: VIEW; Schema: public; Owner: -
--

CREATE VIEW public.current_alerts AS
 SELECT alerts.as_of,
    alerts.run_id,
    alerts.subject_id,
    alerts.location_id,
    alerts.kind,
    alerts.message
   FROM public.alerts
  WHERE (alerts.as_of = ( SELECT max(plans.as_of) AS max
           FROM public.plans));


--
-- Name: VIEW current_alerts; Type: COMMENT; Schema: public; Owner: -
--

COMMENT ON VIEW public.current_alerts IS 'The latest published plan: one row per thing to look at.';


--
-- Name: COLUMN current_alerts.as_of; Type: COMMENT; Schema: public; Owner: -
--

COMMENT ON COLUMN public.current_alerts.as_of IS 'The morning that was planned.';


--
-- Name: COLUMN current_alerts.run_id; Type: COMMENT; Schema: public; Owner: -
--

COMMENT ON COLUMN public.current_alerts.run_id IS 'The attempt that wrote the row.';


--
-- Name: COLUMN current_alerts.subject_id; Type: COMMENT; Schema: public; Owner: -
--

COMMENT ON COLUMN public.current_alerts.subject_id IS 'The item, site or supplier; empty for what concerns all items.';


--
-- Name: COLUMN current_alerts.location_id; Type: COMMENT; Schema: public; Owner: -
--

COMMENT ON COLUMN public.current_alerts.location_id IS 'The item''s location; empty for anything else.';


--
-- Name: COLUMN current_alerts.kind; Type: COMMENT; Schema: public; Owner: -
--

COMMENT ON COLUMN public.current_alerts.kind IS 'A short, stable name for what was noticed.';


--
-- Name: COLUMN current_alerts.message; Type: COMMENT; Schema: public; Owner: -
--

COMMENT ON COLUMN public.current_alerts.message IS 'What was noticed, and what the plan did about it.';


--
-- Name: data_issues; Type: TABLE; Schema: public; Owner: -
--

CREATE TABLE public.data_issues (
    as_of date NOT NULL,
    run_id text NOT NULL,
    table_name text,
    row_key text,
    rule text,
    action text,
    message text,
    subject_id text
);


--
-- Name: TABLE data_issues; Type: COMMENT; Schema: public; Owner: -
--

COMMENT ON TABLE public.data_issues IS 'One row per input row changed or set aside.';


--
-- Name: COLUMN data_issues.as_of; Type: COMMENT; Schema: public; Owner: -
--

COMMENT ON COLUMN public.data_issues.as_of IS 'The morning that was planned.';


--
-- Name: COLUMN data_issues.run_id; Type: COMMENT; Schema: public; Owner: -
--

COMMENT ON COLUMN public.data_issues.run_id IS 'The attempt that wrote the row.';


--
-- Name: COLUMN data_issues.table_name; Type: COMMENT; Schema: public; Owner: -
--

COMMENT ON COLUMN public.data_issues.table_name IS 'The input table.';


--
-- Name: COLUMN data_issues.row_key; Type: COMMENT; Schema: public; Owner: -
--

COMMENT ON COLUMN public.data_issues.row_key IS 'The row, by the values of its identifying columns.';


--
-- Name: COLUMN data_issues.rule; Type: COMMENT; Schema: public; Owner: -
--

COMMENT ON COLUMN public.data_issues.rule IS 'The rule that it met.';


--
-- Name: COLUMN data_issues.action; Type: COMMENT; Schema: public; Owner: -
--

COMMENT ON COLUMN public.data_issues.action IS 'What became of the row. One of: warned, changed, set_aside.';


--
-- Name: COLUMN data_issues.message; Type: COMMENT; Schema: public; Owner: -
--

COMMENT ON COLUMN public.data_issues.message IS 'Why.';


--
-- Name: COLUMN data_issues.subject_id; Type: COMMENT; Schema: public; Owner: -
--

COMMENT ON COLUMN public.data_issues.subject_id IS 'The item, site or supplier; empty for what concerns all items.';


--
-- Name: current_data_issues; Type: VIEW; Schema: public; Owner: -
--

CREATE VIEW public.current_data_issues AS
 SELECT data_issues.as_of,
    data_issues.run_id,
    data_issues.table_name,
    data_issues.row_key,
    data_issues.rule,
    data_issues.action,
    data_issues.message,
    data_issues.subject_id
   FROM public.data_issues
  WHERE (data_issues.as_of = ( SELECT max(plans.as_of) AS max
           FROM public.plans));


--
-- Name: VIEW current_data_issues; Type: COMMENT; Schema: public; Owner: -
--

COMMENT ON VIEW public.current_data_issues IS 'The latest published plan: one row per input row changed or set aside.';


--
-- Name: COLUMN current_data_issues.as_of; Type: COMMENT; Schema: public; Owner: -
--

COMMENT ON COLUMN public.current_data_issues.as_of IS 'The morning that was planned.';


--
-- Name: COLUMN current_data_issues.run_id; Type: COMMENT; Schema: public; Owner: -
--

COMMENT ON COLUMN public.current_data_issues.run_id IS 'The attempt that wrote the row.';


--
-- Name: COLUMN current_data_issues.table_name; Type: COMMENT; Schema: public; Owner: -
--

COMMENT ON COLUMN public.current_data_issues.table_name IS 'The input table.';


--
-- Name: COLUMN current_data_issues.row_key; Type: COMMENT; Schema: public; Owner: -
--

COMMENT ON COLUMN public.current_data_issues.row_key IS 'The row, by the values of its identifying columns.';


--
-- Name: COLUMN current_data_issues.rule; Type: COMMENT; Schema: public; Owner: -
--

COMMENT ON COLUMN public.current_data_issues.rule IS 'The rule that it met.';


--
-- Name: COLUMN current_data_issues.action; Type: COMMENT; Schema: public; Owner: -
--

COMMENT ON COLUMN public.current_data_issues.action IS 'What became of the row. One of: warned, changed, set_aside.';


--
-- Name: COLUMN current_data_issues.message; Type: COMMENT; Schema: public; Owner: -
--

COMMENT ON COLUMN public.current_data_issues.message IS 'Why.';


--
-- Name: COLUMN current_data_issues.subject_id; Type: COMMENT; Schema: public; Owner: -
--

COMMENT ON COLUMN public.current_data_issues.subject_id IS 'The item, site or supplier; empty for what concerns all items.';


--
-- Name: forecasts; Type: TABLE; Schema: public; Owner: -
--

CREATE TABLE public.forecasts (
    as_of date NOT NULL,
    run_id text NOT NULL,
    item_id text,
    location_id text,
    period_start date,
    quantity double precision
);


--
-- Name: TABLE forecasts; Type: COMMENT; Schema: public; Owner: -
--

COMMENT ON TABLE public.forecasts IS 'One row per item, location and period.';


--
-- Name: COLUMN forecasts.as_of; Type: COMMENT; Schema: public; Owner: -
--

COMMENT ON COLUMN public.forecasts.as_of IS 'The morning that was planned.';


--
-- Name: COLUMN forecasts.run_id; Type: COMMENT; Schema: public; Owner: -
--

COMMENT ON COLUMN public.forecasts.run_id IS 'The attempt that wrote the row.';


--
-- Name: COLUMN forecasts.item_id; Type: COMMENT; Schema: public; Owner: -
--

COMMENT ON COLUMN public.forecasts.item_id IS 'The item.';


--
-- Name: COLUMN forecasts.location_id; Type: COMMENT; Schema: public; Owner: -
--

COMMENT ON COLUMN public.forecasts.location_id IS 'Where the stock is held.';


--
-- Name: COLUMN forecasts.period_start; Type: COMMENT; Schema: public; Owner: -
--

COMMENT ON COLUMN public.forecasts.period_start IS 'First day of the period.';


--
-- Name: COLUMN forecasts.quantity; Type: COMMENT; Schema: public; Owner: -
--

COMMENT ON COLUMN public.forecasts.quantity IS 'Mean demand in the period. Unit: stock units.';


--
-- Name: current_forecasts; Type: VIEW; Schema: public; Owner: -
--

CREATE VIEW public.current_forecasts AS
 SELECT forecasts.as_of,
    forecasts.run_id,
    forecasts.item_id,
    forecasts.location_id,
    forecasts.period_start,
    forecasts.quantity
   FROM public.forecasts
  WHERE (forecasts.as_of = ( SELECT max(plans.as_of) AS max
           FROM public.plans));


--
-- Name: VIEW current_forecasts; Type: COMMENT; Schema: public; Owner: -
--

COMMENT ON VIEW public.current_forecasts IS 'The latest published plan: one row per item, location and period.';


--
-- Name: COLUMN current_forecasts.as_of; Type: COMMENT; Schema: public; Owner: -
--

COMMENT ON COLUMN public.current_forecasts.as_of IS 'The morning that was planned.';


--
-- Name: COLUMN current_forecasts.run_id; Type: COMMENT; Schema: public; Owner: -
--

COMMENT ON COLUMN public.current_forecasts.run_id IS 'The attempt that wrote the row.';


--
-- Name: COLUMN current_forecasts.item_id; Type: COMMENT; Schema: public; Owner: -
--

COMMENT ON COLUMN public.current_forecasts.item_id IS 'The item.';


--
-- Name: COLUMN current_forecasts.location_id; Type: COMMENT; Schema: public; Owner: -
--

COMMENT ON COLUMN public.current_forecasts.location_id IS 'Where the stock is held.';


--
-- Name: COLUMN current_forecasts.period_start; Type: COMMENT; Schema: public; Owner: -
--

COMMENT ON COLUMN public.current_forecasts.period_start IS 'First day of the period.';


--
-- Name: COLUMN current_forecasts.quantity; Type: COMMENT; Schema: public; Owner: -
--

COMMENT ON COLUMN public.current_forecasts.quantity IS 'Mean demand in the period. Unit: stock units.';


--
-- Name: histories; Type: TABLE; Schema: public; Owner: -
--

CREATE TABLE public.histories (
    as_of date NOT NULL,
    run_id text NOT NULL,
    subject_id text,
    location_id text,
    series text,
    first_on date,
    points text
);


--
-- Name: TABLE histories; Type: COMMENT; Schema: public; Owner: -
--

COMMENT ON TABLE public.histories IS 'One row per series that a plan learned from.';


--
-- Name: COLUMN histories.as_of; Type: COMMENT; Schema: public; Owner: -
--

COMMENT ON COLUMN public.histories.as_of IS 'The morning that was planned.';


--
-- Name: COLUMN histories.run_id; Type: COMMENT; Schema: public; Owner: -
--

COMMENT ON COLUMN public.histories.run_id IS 'The attempt that wrote the row.';


--
-- Name: COLUMN histories.subject_id; Type: COMMENT; Schema: public; Owner: -
--

COMMENT ON COLUMN public.histories.subject_id IS 'The item, site or supplier; empty for what concerns all items.';


--
-- Name: COLUMN histories.location_id; Type: COMMENT; Schema: public; Owner: -
--

COMMENT ON COLUMN public.histories.location_id IS 'The item''s location; empty for anything else.';


--
-- Name: COLUMN histories.series; Type: COMMENT; Schema: public; Owner: -
--

COMMENT ON COLUMN public.histories.series IS 'An item''s demand per period, or a site''s level. One of: demand, level.';


--
-- Name: COLUMN histories.first_on; Type: COMMENT; Schema: public; Owner: -
--

COMMENT ON COLUMN public.histories.first_on IS 'The day from which `points` counts.';


--
-- Name: COLUMN histories.points; Type: COMMENT; Schema: public; Owner: -
--

COMMENT ON COLUMN public.histories.points IS 'JSON pairs of days since `first_on` and value; null where unknown.';


--
-- Name: current_histories; Type: VIEW; Schema: public; Owner: -
--

CREATE VIEW public.current_histories AS
 SELECT histories.as_of,
    histories.run_id,
    histories.subject_id,
    histories.location_id,
    histories.series,
    histories.first_on,
    histories.points
   FROM public.histories
  WHERE (histories.as_of = ( SELECT max(plans.as_of) AS max
           FROM public.plans));


--
-- Name: VIEW current_histories; Type: COMMENT; Schema: public; Owner: -
--

COMMENT ON VIEW public.current_histories IS 'The latest published plan: one row per series that a plan learned from.';


--
-- Name: COLUMN current_histories.as_of; Type: COMMENT; Schema: public; Owner: -
--

COMMENT ON COLUMN public.current_histories.as_of IS 'The morning that was planned.';


--
-- Name: COLUMN current_histories.run_id; Type: COMMENT; Schema: public; Owner: -
--

COMMENT ON COLUMN public.current_histories.run_id IS 'The attempt that wrote the row.';


--
-- Name: COLUMN current_histories.subject_id; Type: COMMENT; Schema: public; Owner: -
--

COMMENT ON COLUMN public.current_histories.subject_id IS 'The item, site or supplier; empty for what concerns all items.';


--
-- Name: COLUMN current_histories.location_id; Type: COMMENT; Schema: public; Owner: -
--

COMMENT ON COLUMN public.current_histories.location_id IS 'The item''s location; empty for anything else.';


--
-- Name: COLUMN current_histories.series; Type: COMMENT; Schema: public; Owner: -
--

COMMENT ON COLUMN public.current_histories.series IS 'An item''s demand per period, or a site''s level. One of: demand, level.';


--
-- Name: COLUMN current_histories.first_on; Type: COMMENT; Schema: public; Owner: -
--

COMMENT ON COLUMN public.current_histories.first_on IS 'The day from which `points` counts.';


--
-- Name: COLUMN current_histories.points; Type: COMMENT; Schema: public; Owner: -
--

COMMENT ON COLUMN public.current_histories.points IS 'JSON pairs of days since `first_on` and value; null where unknown.';


--
-- Name: item_details; Type: TABLE; Schema: public; Owner: -
--

CREATE TABLE public.item_details (
    as_of date NOT NULL,
    run_id text NOT NULL,
    item_id text,
    description text,
    category text,
    unit_cost double precision,
    discontinued_on date,
    replaced_by text
);


--
-- Name: TABLE item_details; Type: COMMENT; Schema: public; Owner: -
--

COMMENT ON TABLE public.item_details IS 'One row per item.';


--
-- Name: COLUMN item_details.as_of; Type: COMMENT; Schema: public; Owner: -
--

COMMENT ON COLUMN public.item_details.as_of IS 'The morning that was planned.';


--
-- Name: COLUMN item_details.run_id; Type: COMMENT; Schema: public; Owner: -
--

COMMENT ON COLUMN public.item_details.run_id IS 'The attempt that wrote the row.';


--
-- Name: COLUMN item_details.item_id; Type: COMMENT; Schema: public; Owner: -
--

COMMENT ON COLUMN public.item_details.item_id IS 'The item.';


--
-- Name: COLUMN item_details.description; Type: COMMENT; Schema: public; Owner: -
--

COMMENT ON COLUMN public.item_details.description IS 'What buyers call it.';


--
-- Name: COLUMN item_details.category; Type: COMMENT; Schema: public; Owner: -
--

COMMENT ON COLUMN public.item_details.category IS 'Items of one category share seasons, and lend demand to new items.';


--
-- Name: COLUMN item_details.unit_cost; Type: COMMENT; Schema: public; Owner: -
--

COMMENT ON COLUMN public.item_details.unit_cost IS 'Value of one stock unit. Unit: money.';


--
-- Name: COLUMN item_details.discontinued_on; Type: COMMENT; Schema: public; Owner: -
--

COMMENT ON COLUMN public.item_details.discontinued_on IS 'From this day on, the item is not bought.';


--
-- Name: COLUMN item_details.replaced_by; Type: COMMENT; Schema: public; Owner: -
--

COMMENT ON COLUMN public.item_details.replaced_by IS 'The item that succeeds this one, and inherits its history.';


--
-- Name: current_item_details; Type: VIEW; Schema: public; Owner: -
--

CREATE VIEW public.current_item_details AS
 SELECT item_details.as_of,
    item_details.run_id,
    item_details.item_id,
    item_details.description,
    item_details.category,
    item_details.unit_cost,
    item_details.discontinued_on,
    item_details.replaced_by
   FROM public.item_details
  WHERE (item_details.as_of = ( SELECT max(plans.as_of) AS max
           FROM public.plans));


--
-- Name: VIEW current_item_details; Type: COMMENT; Schema: public; Owner: -
--

COMMENT ON VIEW public.current_item_details IS 'The latest published plan: one row per item.';


--
-- Name: COLUMN current_item_details.as_of; Type: COMMENT; Schema: public; Owner: -
--

COMMENT ON COLUMN public.current_item_details.as_of IS 'The morning that was planned.';


--
-- Name: COLUMN current_item_details.run_id; Type: COMMENT; Schema: public; Owner: -
--

COMMENT ON COLUMN public.current_item_details.run_id IS 'The attempt that wrote the row.';


--
-- Name: COLUMN current_item_details.item_id; Type: COMMENT; Schema: public; Owner: -
--

COMMENT ON COLUMN public.current_item_details.item_id IS 'The item.';


--
-- Name: COLUMN current_item_details.description; Type: COMMENT; Schema: public; Owner: -
--

COMMENT ON COLUMN public.current_item_details.description IS 'What buyers call it.';


--
-- Name: COLUMN current_item_details.category; Type: COMMENT; Schema: public; Owner: -
--

COMMENT ON COLUMN public.current_item_details.category IS 'Items of one category share seasons, and lend demand to new items.';


--
-- Name: COLUMN current_item_details.unit_cost; Type: COMMENT; Schema: public; Owner: -
--

COMMENT ON COLUMN public.current_item_details.unit_cost IS 'Value of one stock unit. Unit: money.';


--
-- Name: COLUMN current_item_details.discontinued_on; Type: COMMENT; Schema: public; Owner: -
--

COMMENT ON COLUMN public.current_item_details.discontinued_on IS 'From this day on, the item is not bought.';


--
-- Name: COLUMN current_item_details.replaced_by; Type: COMMENT; Schema: public; Owner: -
--

COMMENT ON COLUMN public.current_item_details.replaced_by IS 'The item that succeeds this one, and inherits its history.';


--
-- Name: model_scores; Type: TABLE; Schema: public; Owner: -
--

CREATE TABLE public.model_scores (
    as_of date NOT NULL,
    run_id text NOT NULL,
    subject_id text,
    location_id text,
    candidate text,
    measure text,
    score double precision,
    chosen boolean
);


--
-- Name: TABLE model_scores; Type: COMMENT; Schema: public; Owner: -
--

COMMENT ON TABLE public.model_scores IS 'One row per candidate that was tried.';


--
-- Name: COLUMN model_scores.as_of; Type: COMMENT; Schema: public; Owner: -
--

COMMENT ON COLUMN public.model_scores.as_of IS 'The morning that was planned.';


--
-- Name: COLUMN model_scores.run_id; Type: COMMENT; Schema: public; Owner: -
--

COMMENT ON COLUMN public.model_scores.run_id IS 'The attempt that wrote the row.';


--
-- Name: COLUMN model_scores.subject_id; Type: COMMENT; Schema: public; Owner: -
--

COMMENT ON COLUMN public.model_scores.subject_id IS 'The item, site or supplier; empty for what concerns all items.';


--
-- Name: COLUMN model_scores.location_id; Type: COMMENT; Schema: public; Owner: -
--

COMMENT ON COLUMN public.model_scores.location_id IS 'The item''s location; empty for anything else.';


--
-- Name: COLUMN model_scores.candidate; Type: COMMENT; Schema: public; Owner: -
--

COMMENT ON COLUMN public.model_scores.candidate IS 'The model, policy or tank method.';


--
-- Name: COLUMN model_scores.measure; Type: COMMENT; Schema: public; Owner: -
--

COMMENT ON COLUMN public.model_scores.measure IS 'What the score measures.';


--
-- Name: COLUMN model_scores.score; Type: COMMENT; Schema: public; Owner: -
--

COMMENT ON COLUMN public.model_scores.score IS 'Lower is better. Unit: the measure''s.';


--
-- Name: COLUMN model_scores.chosen; Type: COMMENT; Schema: public; Owner: -
--

COMMENT ON COLUMN public.model_scores.chosen IS 'Whether the plan uses this candidate.';


--
-- Name: current_model_scores; Type: VIEW; Schema: public; Owner: -
--

CREATE VIEW public.current_model_scores AS
 SELECT model_scores.as_of,
    model_scores.run_id,
    model_scores.subject_id,
    model_scores.location_id,
    model_scores.candidate,
    model_scores.measure,
    model_scores.score,
    model_scores.chosen
   FROM public.model_scores
  WHERE (model_scores.as_of = ( SELECT max(plans.as_of) AS max
           FROM public.plans));


--
-- Name: VIEW current_model_scores; Type: COMMENT; Schema: public; Owner: -
--

COMMENT ON VIEW public.current_model_scores IS 'The latest published plan: one row per candidate that was tried.';


--
-- Name: COLUMN current_model_scores.as_of; Type: COMMENT; Schema: public; Owner: -
--

COMMENT ON COLUMN public.current_model_scores.as_of IS 'The morning that was planned.';


--
-- Name: COLUMN current_model_scores.run_id; Type: COMMENT; Schema: public; Owner: -
--

COMMENT ON COLUMN public.current_model_scores.run_id IS 'The attempt that wrote the row.';


--
-- Name: COLUMN current_model_scores.subject_id; Type: COMMENT; Schema: public; Owner: -
--

COMMENT ON COLUMN public.current_model_scores.subject_id IS 'The item, site or supplier; empty for what concerns all items.';


--
-- Name: COLUMN current_model_scores.location_id; Type: COMMENT; Schema: public; Owner: -
--

COMMENT ON COLUMN public.current_model_scores.location_id IS 'The item''s location; empty for anything else.';


--
-- Name: COLUMN current_model_scores.candidate; Type: COMMENT; Schema: public; Owner: -
--

COMMENT ON COLUMN public.current_model_scores.candidate IS 'The model, policy or tank method.';


--
-- Name: COLUMN current_model_scores.measure; Type: COMMENT; Schema: public; Owner: -
--

COMMENT ON COLUMN public.current_model_scores.measure IS 'What the score measures.';


--
-- Name: COLUMN current_model_scores.score; Type: COMMENT; Schema: public; Owner: -
--

COMMENT ON COLUMN public.current_model_scores.score IS 'Lower is better. Unit: the measure''s.';


--
-- Name: COLUMN current_model_scores.chosen; Type: COMMENT; Schema: public; Owner: -
--

COMMENT ON COLUMN public.current_model_scores.chosen IS 'Whether the plan uses this candidate.';


--
-- Name: open_orders; Type: TABLE; Schema: public; Owner: -
--

CREATE TABLE public.open_orders (
    as_of date NOT NULL,
    run_id text NOT NULL,
    order_id text,
    item_id text,
    location_id text,
    supplier_id text,
    ordered_on date,
    due_on date,
    quantity double precision,
    status text
);


--
-- Name: TABLE open_orders; Type: COMMENT; Schema: public; Owner: -
--

COMMENT ON TABLE public.open_orders IS 'One row per order and item still awaited.';


--
-- Name: COLUMN open_orders.as_of; Type: COMMENT; Schema: public; Owner: -
--

COMMENT ON COLUMN public.open_orders.as_of IS 'The morning that was planned.';


--
-- Name: COLUMN open_orders.run_id; Type: COMMENT; Schema: public; Owner: -
--

COMMENT ON COLUMN public.open_orders.run_id IS 'The attempt that wrote the row.';


--
-- Name: COLUMN open_orders.order_id; Type: COMMENT; Schema: public; Owner: -
--

COMMENT ON COLUMN public.open_orders.order_id IS 'The purchase order.';


--
-- Name: COLUMN open_orders.item_id; Type: COMMENT; Schema: public; Owner: -
--

COMMENT ON COLUMN public.open_orders.item_id IS 'The item.';


--
-- Name: COLUMN open_orders.location_id; Type: COMMENT; Schema: public; Owner: -
--

COMMENT ON COLUMN public.open_orders.location_id IS 'Where the stock is held.';


--
-- Name: COLUMN open_orders.supplier_id; Type: COMMENT; Schema: public; Owner: -
--

COMMENT ON COLUMN public.open_orders.supplier_id IS 'From whom.';


--
-- Name: COLUMN open_orders.ordered_on; Type: COMMENT; Schema: public; Owner: -
--

COMMENT ON COLUMN public.open_orders.ordered_on IS 'When it was placed.';


--
-- Name: COLUMN open_orders.due_on; Type: COMMENT; Schema: public; Owner: -
--

COMMENT ON COLUMN public.open_orders.due_on IS 'The promised day, or else the end of the quoted lead time.';


--
-- Name: COLUMN open_orders.quantity; Type: COMMENT; Schema: public; Owner: -
--

COMMENT ON COLUMN public.open_orders.quantity IS 'Not yet received. Unit: stock units.';


--
-- Name: COLUMN open_orders.status; Type: COMMENT; Schema: public; Owner: -
--

COMMENT ON COLUMN public.open_orders.status IS '`abandoned` is too long overdue to count. One of: draft, open, abandoned.';


--
-- Name: current_open_orders; Type: VIEW; Schema: public; Owner: -
--

CREATE VIEW public.current_open_orders AS
 SELECT open_orders.as_of,
    open_orders.run_id,
    open_orders.order_id,
    open_orders.item_id,
    open_orders.location_id,
    open_orders.supplier_id,
    open_orders.ordered_on,
    open_orders.due_on,
    open_orders.quantity,
    open_orders.status
   FROM public.open_orders
  WHERE (open_orders.as_of = ( SELECT max(plans.as_of) AS max
           FROM public.plans));


--
-- Name: VIEW current_open_orders; Type: COMMENT; Schema: public; Owner: -
--

COMMENT ON VIEW public.current_open_orders IS 'The latest published plan: one row per order and item still awaited.';


--
-- Name: COLUMN current_open_orders.as_of; Type: COMMENT; Schema: public; Owner: -
--

COMMENT ON COLUMN public.current_open_orders.as_of IS 'The morning that was planned.';


--
-- Name: COLUMN current_open_orders.run_id; Type: COMMENT; Schema: public; Owner: -
--

COMMENT ON COLUMN public.current_open_orders.run_id IS 'The attempt that wrote the row.';


--
-- Name: COLUMN current_open_orders.order_id; Type: COMMENT; Schema: public; Owner: -
--

COMMENT ON COLUMN public.current_open_orders.order_id IS 'The purchase order.';


--
-- Name: COLUMN current_open_orders.item_id; Type: COMMENT; Schema: public; Owner: -
--

COMMENT ON COLUMN public.current_open_orders.item_id IS 'The item.';


--
-- Name: COLUMN current_open_orders.location_id; Type: COMMENT; Schema: public; Owner: -
--

COMMENT ON COLUMN public.current_open_orders.location_id IS 'Where the stock is held.';


--
-- Name: COLUMN current_open_orders.supplier_id; Type: COMMENT; Schema: public; Owner: -
--

COMMENT ON COLUMN public.current_open_orders.supplier_id IS 'From whom.';


--
-- Name: COLUMN current_open_orders.ordered_on; Type: COMMENT; Schema: public; Owner: -
--

COMMENT ON COLUMN public.current_open_orders.ordered_on IS 'When it was placed.';


--
-- Name: COLUMN current_open_orders.due_on; Type: COMMENT; Schema: public; Owner: -
--

COMMENT ON COLUMN public.current_open_orders.due_on IS 'The promised day, or else the end of the quoted lead time.';


--
-- Name: COLUMN current_open_orders.quantity; Type: COMMENT; Schema: public; Owner: -
--

COMMENT ON COLUMN public.current_open_orders.quantity IS 'Not yet received. Unit: stock units.';


--
-- Name: COLUMN current_open_orders.status; Type: COMMENT; Schema: public; Owner: -
--

COMMENT ON COLUMN public.current_open_orders.status IS '`abandoned` is too long overdue to count. One of: draft, open, abandoned.';


--
-- Name: purchase_recommendations; Type: TABLE; Schema: public; Owner: -
--

CREATE TABLE public.purchase_recommendations (
    as_of date NOT NULL,
    run_id text NOT NULL,
    item_id text,
    location_id text,
    supplier_id text,
    action text,
    need double precision,
    quantity double precision,
    purchase_quantity double precision,
    purchase_unit text,
    value double precision,
    order_on date,
    expected_on date,
    stockout_risk double precision,
    priority bigint,
    reason text,
    order_id text,
    money_at_risk double precision,
    min_order_qty double precision,
    order_multiple double precision
);


--
-- Name: TABLE purchase_recommendations; Type: COMMENT; Schema: public; Owner: -
--

COMMENT ON TABLE public.purchase_recommendations IS 'One row per thing to do.';


--
-- Name: COLUMN purchase_recommendations.as_of; Type: COMMENT; Schema: public; Owner: -
--

COMMENT ON COLUMN public.purchase_recommendations.as_of IS 'The morning that was planned.';


--
-- Name: COLUMN purchase_recommendations.run_id; Type: COMMENT; Schema: public; Owner: -
--

COMMENT ON COLUMN public.purchase_recommendations.run_id IS 'The attempt that wrote the row.';


--
-- Name: COLUMN purchase_recommendations.item_id; Type: COMMENT; Schema: public; Owner: -
--

COMMENT ON COLUMN public.purchase_recommendations.item_id IS 'The item.';


--
-- Name: COLUMN purchase_recommendations.location_id; Type: COMMENT; Schema: public; Owner: -
--

COMMENT ON COLUMN public.purchase_recommendations.location_id IS 'Where the stock is held.';


--
-- Name: COLUMN purchase_recommendations.supplier_id; Type: COMMENT; Schema: public; Owner: -
--

COMMENT ON COLUMN public.purchase_recommendations.supplier_id IS 'From whom.';


--
-- Name: COLUMN purchase_recommendations.action; Type: COMMENT; Schema: public; Owner: -
--

COMMENT ON COLUMN public.purchase_recommendations.action IS 'Place an order, or chase an open one. One of: order, expedite.';


--
-- Name: COLUMN purchase_recommendations.need; Type: COMMENT; Schema: public; Owner: -
--

COMMENT ON COLUMN public.purchase_recommendations.need IS 'The quantity before rounding. Unit: stock units.';


--
-- Name: COLUMN purchase_recommendations.quantity; Type: COMMENT; Schema: public; Owner: -
--

COMMENT ON COLUMN public.purchase_recommendations.quantity IS 'The quantity after minimums and multiples. Unit: stock units.';


--
-- Name: COLUMN purchase_recommendations.purchase_quantity; Type: COMMENT; Schema: public; Owner: -
--

COMMENT ON COLUMN public.purchase_recommendations.purchase_quantity IS 'The same, as the supplier counts. Unit: purchase units.';


--
-- Name: COLUMN purchase_recommendations.purchase_unit; Type: COMMENT; Schema: public; Owner: -
--

COMMENT ON COLUMN public.purchase_recommendations.purchase_unit IS 'What the supplier counts in.';


--
-- Name: COLUMN purchase_recommendations.value; Type: COMMENT; Schema: public; Owner: -
--

COMMENT ON COLUMN public.purchase_recommendations.value IS 'Quantity times price. Unit: money.';


--
-- Name: COLUMN purchase_recommendations.order_on; Type: COMMENT; Schema: public; Owner: -
--

COMMENT ON COLUMN public.purchase_recommendations.order_on IS 'The next day on which the supplier takes orders.';


--
-- Name: COLUMN purchase_recommendations.expected_on; Type: COMMENT; Schema: public; Owner: -
--

COMMENT ON COLUMN public.purchase_recommendations.expected_on IS 'When the goods should arrive.';


--
-- Name: COLUMN purchase_recommendations.stockout_risk; Type: COMMENT; Schema: public; Owner: -
--

COMMENT ON COLUMN public.purchase_recommendations.stockout_risk IS 'Chance of a shortage over the cover if nothing is done. Unit: 0 to 1.';


--
-- Name: COLUMN purchase_recommendations.priority; Type: COMMENT; Schema: public; Owner: -
--

COMMENT ON COLUMN public.purchase_recommendations.priority IS '1 has the most money at risk. Unit: rank.';


--
-- Name: COLUMN purchase_recommendations.reason; Type: COMMENT; Schema: public; Owner: -
--

COMMENT ON COLUMN public.purchase_recommendations.reason IS 'Why, in one sentence.';


--
-- Name: COLUMN purchase_recommendations.order_id; Type: COMMENT; Schema: public; Owner: -
--

COMMENT ON COLUMN public.purchase_recommendations.order_id IS 'The order to expedite.';


--
-- Name: COLUMN purchase_recommendations.money_at_risk; Type: COMMENT; Schema: public; Owner: -
--

COMMENT ON COLUMN public.purchase_recommendations.money_at_risk IS 'Expected shortage over the cover, at the item''s cost. Unit: money.';


--
-- Name: COLUMN purchase_recommendations.min_order_qty; Type: COMMENT; Schema: public; Owner: -
--

COMMENT ON COLUMN public.purchase_recommendations.min_order_qty IS 'The least that can be ordered. Unit: stock units.';


--
-- Name: COLUMN purchase_recommendations.order_multiple; Type: COMMENT; Schema: public; Owner: -
--

COMMENT ON COLUMN public.purchase_recommendations.order_multiple IS 'The step that suits both multiple and pack. Unit: stock units.';


--
-- Name: current_purchase_recommendations; Type: VIEW; Schema: public; Owner: -
--

CREATE VIEW public.current_purchase_recommendations AS
 SELECT purchase_recommendations.as_of,
    purchase_recommendations.run_id,
    purchase_recommendations.item_id,
    purchase_recommendations.location_id,
    purchase_recommendations.supplier_id,
    purchase_recommendations.action,
    purchase_recommendations.need,
    purchase_recommendations.quantity,
    purchase_recommendations.purchase_quantity,
    purchase_recommendations.purchase_unit,
    purchase_recommendations.value,
    purchase_recommendations.order_on,
    purchase_recommendations.expected_on,
    purchase_recommendations.stockout_risk,
    purchase_recommendations.priority,
    purchase_recommendations.reason,
    purchase_recommendations.order_id,
    purchase_recommendations.money_at_risk,
    purchase_recommendations.min_order_qty,
    purchase_recommendations.order_multiple
   FROM public.purchase_recommendations
  WHERE (purchase_recommendations.as_of = ( SELECT max(plans.as_of) AS max
           FROM public.plans));


--
-- Name: VIEW current_purchase_recommendations; Type: COMMENT; Schema: public; Owner: -
--

COMMENT ON VIEW public.current_purchase_recommendations IS 'The latest published plan: one row per thing to do.';


--
-- Name: COLUMN current_purchase_recommendations.as_of; Type: COMMENT; Schema: public; Owner: -
--

COMMENT ON COLUMN public.current_purchase_recommendations.as_of IS 'The morning that was planned.';


--
-- Name: COLUMN current_purchase_recommendations.run_id; Type: COMMENT; Schema: public; Owner: -
--

COMMENT ON COLUMN public.current_purchase_recommendations.run_id IS 'The attempt that wrote the row.';


--
-- Name: COLUMN current_purchase_recommendations.item_id; Type: COMMENT; Schema: public; Owner: -
--

COMMENT ON COLUMN public.current_purchase_recommendations.item_id IS 'The item.';


--
-- Name: COLUMN current_purchase_recommendations.location_id; Type: COMMENT; Schema: public; Owner: -
--

COMMENT ON COLUMN public.current_purchase_recommendations.location_id IS 'Where the stock is held.';


--
-- Name: COLUMN current_purchase_recommendations.supplier_id; Type: COMMENT; Schema: public; Owner: -
--

COMMENT ON COLUMN public.current_purchase_recommendations.supplier_id IS 'From whom.';


--
-- Name: COLUMN current_purchase_recommendations.action; Type: COMMENT; Schema: public; Owner: -
--

COMMENT ON COLUMN public.current_purchase_recommendations.action IS 'Place an order, or chase an open one. One of: order, expedite.';


--
-- Name: COLUMN current_purchase_recommendations.need; Type: COMMENT; Schema: public; Owner: -
--

COMMENT ON COLUMN public.current_purchase_recommendations.need IS 'The quantity before rounding. Unit: stock units.';


--
-- Name: COLUMN current_purchase_recommendations.quantity; Type: COMMENT; Schema: public; Owner: -
--

COMMENT ON COLUMN public.current_purchase_recommendations.quantity IS 'The quantity after minimums and multiples. Unit: stock units.';


--
-- Name: COLUMN current_purchase_recommendations.purchase_quantity; Type: COMMENT; Schema: public; Owner: -
--

COMMENT ON COLUMN public.current_purchase_recommendations.purchase_quantity IS 'The same, as the supplier counts. Unit: purchase units.';


--
-- Name: COLUMN current_purchase_recommendations.purchase_unit; Type: COMMENT; Schema: public; Owner: -
--

COMMENT ON COLUMN public.current_purchase_recommendations.purchase_unit IS 'What the supplier counts in.';


--
-- Name: COLUMN current_purchase_recommendations.value; Type: COMMENT; Schema: public; Owner: -
--

COMMENT ON COLUMN public.current_purchase_recommendations.value IS 'Quantity times price. Unit: money.';


--
-- Name: COLUMN current_purchase_recommendations.order_on; Type: COMMENT; Schema: public; Owner: -
--

COMMENT ON COLUMN public.current_purchase_recommendations.order_on IS 'The next day on which the supplier takes orders.';


--
-- Name: COLUMN current_purchase_recommendations.expected_on; Type: COMMENT; Schema: public; Owner: -
--

COMMENT ON COLUMN public.current_purchase_recommendations.expected_on IS 'When the goods should arrive.';


--
-- Name: COLUMN current_purchase_recommendations.stockout_risk; Type: COMMENT; Schema: public; Owner: -
--

COMMENT ON COLUMN public.current_purchase_recommendations.stockout_risk IS 'Chance of a shortage over the cover if nothing is done. Unit: 0 to 1.';


--
-- Name: COLUMN current_purchase_recommendations.priority; Type: COMMENT; Schema: public; Owner: -
--

COMMENT ON COLUMN public.current_purchase_recommendations.priority IS '1 has the most money at risk. Unit: rank.';


--
-- Name: COLUMN current_purchase_recommendations.reason; Type: COMMENT; Schema: public; Owner: -
--

COMMENT ON COLUMN public.current_purchase_recommendations.reason IS 'Why, in one sentence.';


--
-- Name: COLUMN current_purchase_recommendations.order_id; Type: COMMENT; Schema: public; Owner: -
--

COMMENT ON COLUMN public.current_purchase_recommendations.order_id IS 'The order to expedite.';


--
-- Name: COLUMN current_purchase_recommendations.money_at_risk; Type: COMMENT; Schema: public; Owner: -
--

COMMENT ON COLUMN public.current_purchase_recommendations.money_at_risk IS 'Expected shortage over the cover, at the item''s cost. Unit: money.';


--
-- Name: COLUMN current_purchase_recommendations.min_order_qty; Type: COMMENT; Schema: public; Owner: -
--

COMMENT ON COLUMN public.current_purchase_recommendations.min_order_qty IS 'The least that can be ordered. Unit: stock units.';


--
-- Name: COLUMN current_purchase_recommendations.order_multiple; Type: COMMENT; Schema: public; Owner: -
--

COMMENT ON COLUMN public.current_purchase_recommendations.order_multiple IS 'The step that suits both multiple and pack. Unit: stock units.';


--
-- Name: reorder_points; Type: TABLE; Schema: public; Owner: -
--

CREATE TABLE public.reorder_points (
    as_of date NOT NULL,
    run_id text NOT NULL,
    item_id text,
    location_id text,
    demand_class text,
    model text,
    policy text,
    service_level double precision,
    lead_time_days double precision,
    cover_days double precision,
    expected_demand double precision,
    safety_stock double precision,
    reorder_point double precision,
    order_up_to double precision,
    on_hand double precision,
    on_order double precision,
    "position" double precision,
    backordered double precision,
    counted double precision,
    counted_on date,
    stockout_risk double precision,
    daily_demand double precision,
    idle_days double precision,
    unit_value double precision,
    forecast_error double precision,
    tank_demand double precision,
    buying text,
    override text,
    computed_reorder_point double precision,
    computed_order_up_to double precision,
    supplier_id text,
    quoted_lead_time_days double precision,
    long_lead_time_days double precision,
    orders_received bigint
);


--
-- Name: TABLE reorder_points; Type: COMMENT; Schema: public; Owner: -
--

COMMENT ON TABLE public.reorder_points IS 'One row per item and location.';


--
-- Name: COLUMN reorder_points.as_of; Type: COMMENT; Schema: public; Owner: -
--

COMMENT ON COLUMN public.reorder_points.as_of IS 'The morning that was planned.';


--
-- Name: COLUMN reorder_points.run_id; Type: COMMENT; Schema: public; Owner: -
--

COMMENT ON COLUMN public.reorder_points.run_id IS 'The attempt that wrote the row.';


--
-- Name: COLUMN reorder_points.item_id; Type: COMMENT; Schema: public; Owner: -
--

COMMENT ON COLUMN public.reorder_points.item_id IS 'The item.';


--
-- Name: COLUMN reorder_points.location_id; Type: COMMENT; Schema: public; Owner: -
--

COMMENT ON COLUMN public.reorder_points.location_id IS 'Where the stock is held.';


--
-- Name: COLUMN reorder_points.demand_class; Type: COMMENT; Schema: public; Owner: -
--

COMMENT ON COLUMN public.reorder_points.demand_class IS 'The pattern of its demand.';


--
-- Name: COLUMN reorder_points.model; Type: COMMENT; Schema: public; Owner: -
--

COMMENT ON COLUMN public.reorder_points.model IS 'The model that really made the forecast.';


--
-- Name: COLUMN reorder_points.policy; Type: COMMENT; Schema: public; Owner: -
--

COMMENT ON COLUMN public.reorder_points.policy IS 'The policy that really set the levels.';


--
-- Name: COLUMN reorder_points.service_level; Type: COMMENT; Schema: public; Owner: -
--

COMMENT ON COLUMN public.reorder_points.service_level IS 'The target. Unit: 0 to 1.';


--
-- Name: COLUMN reorder_points.lead_time_days; Type: COMMENT; Schema: public; Owner: -
--

COMMENT ON COLUMN public.reorder_points.lead_time_days IS 'Expected time from order to receipt. Unit: calendar days.';


--
-- Name: COLUMN reorder_points.cover_days; Type: COMMENT; Schema: public; Owner: -
--

COMMENT ON COLUMN public.reorder_points.cover_days IS 'The lead time plus the review period. Unit: calendar days.';


--
-- Name: COLUMN reorder_points.expected_demand; Type: COMMENT; Schema: public; Owner: -
--

COMMENT ON COLUMN public.reorder_points.expected_demand IS 'Mean demand over the cover. Unit: stock units.';


--
-- Name: COLUMN reorder_points.safety_stock; Type: COMMENT; Schema: public; Owner: -
--

COMMENT ON COLUMN public.reorder_points.safety_stock IS 'The reorder point less the expected demand. Unit: stock units.';


--
-- Name: COLUMN reorder_points.reorder_point; Type: COMMENT; Schema: public; Owner: -
--

COMMENT ON COLUMN public.reorder_points.reorder_point IS 'An order is due when the position is below this. Unit: stock units.';


--
-- Name: COLUMN reorder_points.order_up_to; Type: COMMENT; Schema: public; Owner: -
--

COMMENT ON COLUMN public.reorder_points.order_up_to IS 'An order lifts the position to at least this. Unit: stock units.';


--
-- Name: COLUMN reorder_points.on_hand; Type: COMMENT; Schema: public; Owner: -
--

COMMENT ON COLUMN public.reorder_points.on_hand IS 'The latest count, moved forward to this morning. Unit: stock units.';


--
-- Name: COLUMN reorder_points.on_order; Type: COMMENT; Schema: public; Owner: -
--

COMMENT ON COLUMN public.reorder_points.on_order IS 'Still open on orders, drafts included. Unit: stock units.';


--
-- Name: COLUMN reorder_points."position"; Type: COMMENT; Schema: public; Owner: -
--

COMMENT ON COLUMN public.reorder_points."position" IS 'On hand, less backorders, plus on order. Unit: stock units.';


--
-- Name: COLUMN reorder_points.backordered; Type: COMMENT; Schema: public; Owner: -
--

COMMENT ON COLUMN public.reorder_points.backordered IS 'Owed to customers. Unit: stock units.';


--
-- Name: COLUMN reorder_points.counted; Type: COMMENT; Schema: public; Owner: -
--

COMMENT ON COLUMN public.reorder_points.counted IS 'The latest count; empty if there is none. Unit: stock units.';


--
-- Name: COLUMN reorder_points.counted_on; Type: COMMENT; Schema: public; Owner: -
--

COMMENT ON COLUMN public.reorder_points.counted_on IS 'The day of that count.';


--
-- Name: COLUMN reorder_points.stockout_risk; Type: COMMENT; Schema: public; Owner: -
--

COMMENT ON COLUMN public.reorder_points.stockout_risk IS 'Chance of a shortage over the cover if nothing is done. Unit: 0 to 1.';


--
-- Name: COLUMN reorder_points.daily_demand; Type: COMMENT; Schema: public; Owner: -
--

COMMENT ON COLUMN public.reorder_points.daily_demand IS 'Mean demand a day over the coming weeks. Unit: stock units.';


--
-- Name: COLUMN reorder_points.idle_days; Type: COMMENT; Schema: public; Owner: -
--

COMMENT ON COLUMN public.reorder_points.idle_days IS 'Time since its last period with demand; empty if never. Unit: calendar days.';


--
-- Name: COLUMN reorder_points.unit_value; Type: COMMENT; Schema: public; Owner: -
--

COMMENT ON COLUMN public.reorder_points.unit_value IS 'The item''s cost, or else the price of its offer. Unit: money.';


--
-- Name: COLUMN reorder_points.forecast_error; Type: COMMENT; Schema: public; Owner: -
--

COMMENT ON COLUMN public.reorder_points.forecast_error IS 'Standard deviation of one period''s demand. Unit: stock units.';


--
-- Name: COLUMN reorder_points.tank_demand; Type: COMMENT; Schema: public; Owner: -
--

COMMENT ON COLUMN public.reorder_points.tank_demand IS 'Part of `expected_demand` added for tank deliveries. Unit: stock units.';


--
-- Name: COLUMN reorder_points.buying; Type: COMMENT; Schema: public; Owner: -
--

COMMENT ON COLUMN public.reorder_points.buying IS 'Whether it may be bought. One of: active, held, discontinued, no_offer.';


--
-- Name: COLUMN reorder_points.override; Type: COMMENT; Schema: public; Owner: -
--

COMMENT ON COLUMN public.reorder_points.override IS 'Who set the override in force, until when and why.';


--
-- Name: COLUMN reorder_points.computed_reorder_point; Type: COMMENT; Schema: public; Owner: -
--

COMMENT ON COLUMN public.reorder_points.computed_reorder_point IS 'The reorder point before any override. Unit: stock units.';


--
-- Name: COLUMN reorder_points.computed_order_up_to; Type: COMMENT; Schema: public; Owner: -
--

COMMENT ON COLUMN public.reorder_points.computed_order_up_to IS 'The order-up-to level before any override. Unit: stock units.';


--
-- Name: COLUMN reorder_points.supplier_id; Type: COMMENT; Schema: public; Owner: -
--

COMMENT ON COLUMN public.reorder_points.supplier_id IS 'The supplier of the chosen offer.';


--
-- Name: COLUMN reorder_points.quoted_lead_time_days; Type: COMMENT; Schema: public; Owner: -
--

COMMENT ON COLUMN public.reorder_points.quoted_lead_time_days IS 'The lead time of that offer. Unit: calendar days.';


--
-- Name: COLUMN reorder_points.long_lead_time_days; Type: COMMENT; Schema: public; Owner: -
--

COMMENT ON COLUMN public.reorder_points.long_lead_time_days IS 'A lead time that about nine orders in ten keep. Unit: calendar days.';


--
-- Name: COLUMN reorder_points.orders_received; Type: COMMENT; Schema: public; Owner: -
--

COMMENT ON COLUMN public.reorder_points.orders_received IS 'Orders on that offer that taught the lead time. Unit: orders.';


--
-- Name: current_reorder_points; Type: VIEW; Schema: public; Owner: -
--

CREATE VIEW public.current_reorder_points AS
 SELECT reorder_points.as_of,
    reorder_points.run_id,
    reorder_points.item_id,
    reorder_points.location_id,
    reorder_points.demand_class,
    reorder_points.model,
    reorder_points.policy,
    reorder_points.service_level,
    reorder_points.lead_time_days,
    reorder_points.cover_days,
    reorder_points.expected_demand,
    reorder_points.safety_stock,
    reorder_points.reorder_point,
    reorder_points.order_up_to,
    reorder_points.on_hand,
    reorder_points.on_order,
    reorder_points."position",
    reorder_points.backordered,
    reorder_points.counted,
    reorder_points.counted_on,
    reorder_points.stockout_risk,
    reorder_points.daily_demand,
    reorder_points.idle_days,
    reorder_points.unit_value,
    reorder_points.forecast_error,
    reorder_points.tank_demand,
    reorder_points.buying,
    reorder_points.override,
    reorder_points.computed_reorder_point,
    reorder_points.computed_order_up_to,
    reorder_points.supplier_id,
    reorder_points.quoted_lead_time_days,
    reorder_points.long_lead_time_days,
    reorder_points.orders_received
   FROM public.reorder_points
  WHERE (reorder_points.as_of = ( SELECT max(plans.as_of) AS max
           FROM public.plans));


--
-- Name: VIEW current_reorder_points; Type: COMMENT; Schema: public; Owner: -
--

COMMENT ON VIEW public.current_reorder_points IS 'The latest published plan: one row per item and location.';


--
-- Name: COLUMN current_reorder_points.as_of; Type: COMMENT; Schema: public; Owner: -
--

COMMENT ON COLUMN public.current_reorder_points.as_of IS 'The morning that was planned.';


--
-- Name: COLUMN current_reorder_points.run_id; Type: COMMENT; Schema: public; Owner: -
--

COMMENT ON COLUMN public.current_reorder_points.run_id IS 'The attempt that wrote the row.';


--
-- Name: COLUMN current_reorder_points.item_id; Type: COMMENT; Schema: public; Owner: -
--

COMMENT ON COLUMN public.current_reorder_points.item_id IS 'The item.';


--
-- Name: COLUMN current_reorder_points.location_id; Type: COMMENT; Schema: public; Owner: -
--

COMMENT ON COLUMN public.current_reorder_points.location_id IS 'Where the stock is held.';


--
-- Name: COLUMN current_reorder_points.demand_class; Type: COMMENT; Schema: public; Owner: -
--

COMMENT ON COLUMN public.current_reorder_points.demand_class IS 'The pattern of its demand.';


--
-- Name: COLUMN current_reorder_points.model; Type: COMMENT; Schema: public; Owner: -
--

COMMENT ON COLUMN public.current_reorder_points.model IS 'The model that really made the forecast.';


--
-- Name: COLUMN current_reorder_points.policy; Type: COMMENT; Schema: public; Owner: -
--

COMMENT ON COLUMN public.current_reorder_points.policy IS 'The policy that really set the levels.';


--
-- Name: COLUMN current_reorder_points.service_level; Type: COMMENT; Schema: public; Owner: -
--

COMMENT ON COLUMN public.current_reorder_points.service_level IS 'The target. Unit: 0 to 1.';


--
-- Name: COLUMN current_reorder_points.lead_time_days; Type: COMMENT; Schema: public; Owner: -
--

COMMENT ON COLUMN public.current_reorder_points.lead_time_days IS 'Expected time from order to receipt. Unit: calendar days.';


--
-- Name: COLUMN current_reorder_points.cover_days; Type: COMMENT; Schema: public; Owner: -
--

COMMENT ON COLUMN public.current_reorder_points.cover_days IS 'The lead time plus the review period. Unit: calendar days.';


--
-- Name: COLUMN current_reorder_points.expected_demand; Type: COMMENT; Schema: public; Owner: -
--

COMMENT ON COLUMN public.current_reorder_points.expected_demand IS 'Mean demand over the cover. Unit: stock units.';


--
-- Name: COLUMN current_reorder_points.safety_stock; Type: COMMENT; Schema: public; Owner: -
--

COMMENT ON COLUMN public.current_reorder_points.safety_stock IS 'The reorder point less the expected demand. Unit: stock units.';


--
-- Name: COLUMN current_reorder_points.reorder_point; Type: COMMENT; Schema: public; Owner: -
--

COMMENT ON COLUMN public.current_reorder_points.reorder_point IS 'An order is due when the position is below this. Unit: stock units.';


--
-- Name: COLUMN current_reorder_points.order_up_to; Type: COMMENT; Schema: public; Owner: -
--

COMMENT ON COLUMN public.current_reorder_points.order_up_to IS 'An order lifts the position to at least this. Unit: stock units.';


--
-- Name: COLUMN current_reorder_points.on_hand; Type: COMMENT; Schema: public; Owner: -
--

COMMENT ON COLUMN public.current_reorder_points.on_hand IS 'The latest count, moved forward to this morning. Unit: stock units.';


--
-- Name: COLUMN current_reorder_points.on_order; Type: COMMENT; Schema: public; Owner: -
--

COMMENT ON COLUMN public.current_reorder_points.on_order IS 'Still open on orders, drafts included. Unit: stock units.';


--
-- Name: COLUMN current_reorder_points."position"; Type: COMMENT; Schema: public; Owner: -
--

COMMENT ON COLUMN public.current_reorder_points."position" IS 'On hand, less backorders, plus on order. Unit: stock units.';


--
-- Name: COLUMN current_reorder_points.backordered; Type: COMMENT; Schema: public; Owner: -
--

COMMENT ON COLUMN public.current_reorder_points.backordered IS 'Owed to customers. Unit: stock units.';


--
-- Name: COLUMN current_reorder_points.counted; Type: COMMENT; Schema: public; Owner: -
--

COMMENT ON COLUMN public.current_reorder_points.counted IS 'The latest count; empty if there is none. Unit: stock units.';


--
-- Name: COLUMN current_reorder_points.counted_on; Type: COMMENT; Schema: public; Owner: -
--

COMMENT ON COLUMN public.current_reorder_points.counted_on IS 'The day of that count.';


--
-- Name: COLUMN current_reorder_points.stockout_risk; Type: COMMENT; Schema: public; Owner: -
--

COMMENT ON COLUMN public.current_reorder_points.stockout_risk IS 'Chance of a shortage over the cover if nothing is done. Unit: 0 to 1.';


--
-- Name: COLUMN current_reorder_points.daily_demand; Type: COMMENT; Schema: public; Owner: -
--

COMMENT ON COLUMN public.current_reorder_points.daily_demand IS 'Mean demand a day over the coming weeks. Unit: stock units.';


--
-- Name: COLUMN current_reorder_points.idle_days; Type: COMMENT; Schema: public; Owner: -
--

COMMENT ON COLUMN public.current_reorder_points.idle_days IS 'Time since its last period with demand; empty if never. Unit: calendar days.';


--
-- Name: COLUMN current_reorder_points.unit_value; Type: COMMENT; Schema: public; Owner: -
--

COMMENT ON COLUMN public.current_reorder_points.unit_value IS 'The item''s cost, or else the price of its offer. Unit: money.';


--
-- Name: COLUMN current_reorder_points.forecast_error; Type: COMMENT; Schema: public; Owner: -
--

COMMENT ON COLUMN public.current_reorder_points.forecast_error IS 'Standard deviation of one period''s demand. Unit: stock units.';


--
-- Name: COLUMN current_reorder_points.tank_demand; Type: COMMENT; Schema: public; Owner: -
--

COMMENT ON COLUMN public.current_reorder_points.tank_demand IS 'Part of `expected_demand` added for tank deliveries. Unit: stock units.';


--
-- Name: COLUMN current_reorder_points.buying; Type: COMMENT; Schema: public; Owner: -
--

COMMENT ON COLUMN public.current_reorder_points.buying IS 'Whether it may be bought. One of: active, held, discontinued, no_offer.';


--
-- Name: COLUMN current_reorder_points.override; Type: COMMENT; Schema: public; Owner: -
--

COMMENT ON COLUMN public.current_reorder_points.override IS 'Who set the override in force, until when and why.';


--
-- Name: COLUMN current_reorder_points.computed_reorder_point; Type: COMMENT; Schema: public; Owner: -
--

COMMENT ON COLUMN public.current_reorder_points.computed_reorder_point IS 'The reorder point before any override. Unit: stock units.';


--
-- Name: COLUMN current_reorder_points.computed_order_up_to; Type: COMMENT; Schema: public; Owner: -
--

COMMENT ON COLUMN public.current_reorder_points.computed_order_up_to IS 'The order-up-to level before any override. Unit: stock units.';


--
-- Name: COLUMN current_reorder_points.supplier_id; Type: COMMENT; Schema: public; Owner: -
--

COMMENT ON COLUMN public.current_reorder_points.supplier_id IS 'The supplier of the chosen offer.';


--
-- Name: COLUMN current_reorder_points.quoted_lead_time_days; Type: COMMENT; Schema: public; Owner: -
--

COMMENT ON COLUMN public.current_reorder_points.quoted_lead_time_days IS 'The lead time of that offer. Unit: calendar days.';


--
-- Name: COLUMN current_reorder_points.long_lead_time_days; Type: COMMENT; Schema: public; Owner: -
--

COMMENT ON COLUMN public.current_reorder_points.long_lead_time_days IS 'A lead time that about nine orders in ten keep. Unit: calendar days.';


--
-- Name: COLUMN current_reorder_points.orders_received; Type: COMMENT; Schema: public; Owner: -
--

COMMENT ON COLUMN public.current_reorder_points.orders_received IS 'Orders on that offer that taught the lead time. Unit: orders.';


--
-- Name: site_details; Type: TABLE; Schema: public; Owner: -
--

CREATE TABLE public.site_details (
    as_of date NOT NULL,
    run_id text NOT NULL,
    site_id text,
    name text,
    unit text,
    area text,
    capacity double precision,
    reserve double precision
);


--
-- Name: TABLE site_details; Type: COMMENT; Schema: public; Owner: -
--

COMMENT ON TABLE public.site_details IS 'One row per tank or container.';


--
-- Name: COLUMN site_details.as_of; Type: COMMENT; Schema: public; Owner: -
--

COMMENT ON COLUMN public.site_details.as_of IS 'The morning that was planned.';


--
-- Name: COLUMN site_details.run_id; Type: COMMENT; Schema: public; Owner: -
--

COMMENT ON COLUMN public.site_details.run_id IS 'The attempt that wrote the row.';


--
-- Name: COLUMN site_details.site_id; Type: COMMENT; Schema: public; Owner: -
--

COMMENT ON COLUMN public.site_details.site_id IS 'The site.';


--
-- Name: COLUMN site_details.name; Type: COMMENT; Schema: public; Owner: -
--

COMMENT ON COLUMN public.site_details.name IS 'What dispatchers call it.';


--
-- Name: COLUMN site_details.unit; Type: COMMENT; Schema: public; Owner: -
--

COMMENT ON COLUMN public.site_details.unit IS 'Its unit of measure, such as `L`.';


--
-- Name: COLUMN site_details.area; Type: COMMENT; Schema: public; Owner: -
--

COMMENT ON COLUMN public.site_details.area IS 'Matches `weather.area`.';


--
-- Name: COLUMN site_details.capacity; Type: COMMENT; Schema: public; Owner: -
--

COMMENT ON COLUMN public.site_details.capacity IS 'What it holds when full. Unit: the site''s unit.';


--
-- Name: COLUMN site_details.reserve; Type: COMMENT; Schema: public; Owner: -
--

COMMENT ON COLUMN public.site_details.reserve IS 'A quantity kept clear of the limit. Default: 0. Unit: the site''s unit.';


--
-- Name: current_site_details; Type: VIEW; Schema: public; Owner: -
--

CREATE VIEW public.current_site_details AS
 SELECT site_details.as_of,
    site_details.run_id,
    site_details.site_id,
    site_details.name,
    site_details.unit,
    site_details.area,
    site_details.capacity,
    site_details.reserve
   FROM public.site_details
  WHERE (site_details.as_of = ( SELECT max(plans.as_of) AS max
           FROM public.plans));


--
-- Name: VIEW current_site_details; Type: COMMENT; Schema: public; Owner: -
--

COMMENT ON VIEW public.current_site_details IS 'The latest published plan: one row per tank or container.';


--
-- Name: COLUMN current_site_details.as_of; Type: COMMENT; Schema: public; Owner: -
--

COMMENT ON COLUMN public.current_site_details.as_of IS 'The morning that was planned.';


--
-- Name: COLUMN current_site_details.run_id; Type: COMMENT; Schema: public; Owner: -
--

COMMENT ON COLUMN public.current_site_details.run_id IS 'The attempt that wrote the row.';


--
-- Name: COLUMN current_site_details.site_id; Type: COMMENT; Schema: public; Owner: -
--

COMMENT ON COLUMN public.current_site_details.site_id IS 'The site.';


--
-- Name: COLUMN current_site_details.name; Type: COMMENT; Schema: public; Owner: -
--

COMMENT ON COLUMN public.current_site_details.name IS 'What dispatchers call it.';


--
-- Name: COLUMN current_site_details.unit; Type: COMMENT; Schema: public; Owner: -
--

COMMENT ON COLUMN public.current_site_details.unit IS 'Its unit of measure, such as `L`.';


--
-- Name: COLUMN current_site_details.area; Type: COMMENT; Schema: public; Owner: -
--

COMMENT ON COLUMN public.current_site_details.area IS 'Matches `weather.area`.';


--
-- Name: COLUMN current_site_details.capacity; Type: COMMENT; Schema: public; Owner: -
--

COMMENT ON COLUMN public.current_site_details.capacity IS 'What it holds when full. Unit: the site''s unit.';


--
-- Name: COLUMN current_site_details.reserve; Type: COMMENT; Schema: public; Owner: -
--

COMMENT ON COLUMN public.current_site_details.reserve IS 'A quantity kept clear of the limit. Default: 0. Unit: the site''s unit.';


--
-- Name: supplier_details; Type: TABLE; Schema: public; Owner: -
--

CREATE TABLE public.supplier_details (
    as_of date NOT NULL,
    run_id text NOT NULL,
    supplier_id text,
    name text,
    order_days text,
    min_order_value double precision
);


--
-- Name: TABLE supplier_details; Type: COMMENT; Schema: public; Owner: -
--

COMMENT ON TABLE public.supplier_details IS 'One row per supplier.';


--
-- Name: COLUMN supplier_details.as_of; Type: COMMENT; Schema: public; Owner: -
--

COMMENT ON COLUMN public.supplier_details.as_of IS 'The morning that was planned.';


--
-- Name: COLUMN supplier_details.run_id; Type: COMMENT; Schema: public; Owner: -
--

COMMENT ON COLUMN public.supplier_details.run_id IS 'The attempt that wrote the row.';


--
-- Name: COLUMN supplier_details.supplier_id; Type: COMMENT; Schema: public; Owner: -
--

COMMENT ON COLUMN public.supplier_details.supplier_id IS 'The supplier.';


--
-- Name: COLUMN supplier_details.name; Type: COMMENT; Schema: public; Owner: -
--

COMMENT ON COLUMN public.supplier_details.name IS 'What buyers call it.';


--
-- Name: COLUMN supplier_details.order_days; Type: COMMENT; Schema: public; Owner: -
--

COMMENT ON COLUMN public.supplier_details.order_days IS 'Weekdays on which it takes orders, such as `Mon,Thu`. Default: all.';


--
-- Name: COLUMN supplier_details.min_order_value; Type: COMMENT; Schema: public; Owner: -
--

COMMENT ON COLUMN public.supplier_details.min_order_value IS 'The smallest order that it accepts. Unit: money.';


--
-- Name: current_supplier_details; Type: VIEW; Schema: public; Owner: -
--

CREATE VIEW public.current_supplier_details AS
 SELECT supplier_details.as_of,
    supplier_details.run_id,
    supplier_details.supplier_id,
    supplier_details.name,
    supplier_details.order_days,
    supplier_details.min_order_value
   FROM public.supplier_details
  WHERE (supplier_details.as_of = ( SELECT max(plans.as_of) AS max
           FROM public.plans));


--
-- Name: VIEW current_supplier_details; Type: COMMENT; Schema: public; Owner: -
--

COMMENT ON VIEW public.current_supplier_details IS 'The latest published plan: one row per supplier.';


--
-- Name: COLUMN current_supplier_details.as_of; Type: COMMENT; Schema: public; Owner: -
--

COMMENT ON COLUMN public.current_supplier_details.as_of IS 'The morning that was planned.';


--
-- Name: COLUMN current_supplier_details.run_id; Type: COMMENT; Schema: public; Owner: -
--

COMMENT ON COLUMN public.current_supplier_details.run_id IS 'The attempt that wrote the row.';


--
-- Name: COLUMN current_supplier_details.supplier_id; Type: COMMENT; Schema: public; Owner: -
--

COMMENT ON COLUMN public.current_supplier_details.supplier_id IS 'The supplier.';


--
-- Name: COLUMN current_supplier_details.name; Type: COMMENT; Schema: public; Owner: -
--

COMMENT ON COLUMN public.current_supplier_details.name IS 'What buyers call it.';


--
-- Name: COLUMN current_supplier_details.order_days; Type: COMMENT; Schema: public; Owner: -
--

COMMENT ON COLUMN public.current_supplier_details.order_days IS 'Weekdays on which it takes orders, such as `Mon,Thu`. Default: all.';


--
-- Name: COLUMN current_supplier_details.min_order_value; Type: COMMENT; Schema: public; Owner: -
--

COMMENT ON COLUMN public.current_supplier_details.min_order_value IS 'The smallest order that it accepts. Unit: money.';


--
-- Name: visit_recommendations; Type: TABLE; Schema: public; Owner: -
--

CREATE TABLE public.visit_recommendations (
    as_of date NOT NULL,
    run_id text NOT NULL,
    site_id text,
    direction text,
    basis text,
    method text,
    level double precision,
    daily_usage double precision,
    limit_on date,
    due_on date,
    visit_on date,
    quantity double precision,
    risk double precision,
    priority bigint,
    reason text
);


--
-- Name: TABLE visit_recommendations; Type: COMMENT; Schema: public; Owner: -
--

COMMENT ON TABLE public.visit_recommendations IS 'One row per open site.';


--
-- Name: COLUMN visit_recommendations.as_of; Type: COMMENT; Schema: public; Owner: -
--

COMMENT ON COLUMN public.visit_recommendations.as_of IS 'The morning that was planned.';


--
-- Name: COLUMN visit_recommendations.run_id; Type: COMMENT; Schema: public; Owner: -
--

COMMENT ON COLUMN public.visit_recommendations.run_id IS 'The attempt that wrote the row.';


--
-- Name: COLUMN visit_recommendations.site_id; Type: COMMENT; Schema: public; Owner: -
--

COMMENT ON COLUMN public.visit_recommendations.site_id IS 'The site.';


--
-- Name: COLUMN visit_recommendations.direction; Type: COMMENT; Schema: public; Owner: -
--

COMMENT ON COLUMN public.visit_recommendations.direction IS 'Whether it drains or fills. One of: delivery, collection.';


--
-- Name: COLUMN visit_recommendations.basis; Type: COMMENT; Schema: public; Owner: -
--

COMMENT ON COLUMN public.visit_recommendations.basis IS 'What the dates rest on. One of: sensor, visits, borrowed, fleet.';


--
-- Name: COLUMN visit_recommendations.method; Type: COMMENT; Schema: public; Owner: -
--

COMMENT ON COLUMN public.visit_recommendations.method IS 'The method that really set the dates.';


--
-- Name: COLUMN visit_recommendations.level; Type: COMMENT; Schema: public; Owner: -
--

COMMENT ON COLUMN public.visit_recommendations.level IS 'Estimated quantity in the tank this morning. Unit: the site''s unit.';


--
-- Name: COLUMN visit_recommendations.daily_usage; Type: COMMENT; Schema: public; Owner: -
--

COMMENT ON COLUMN public.visit_recommendations.daily_usage IS 'Expected usage per day. Unit: the site''s unit.';


--
-- Name: COLUMN visit_recommendations.limit_on; Type: COMMENT; Schema: public; Owner: -
--

COMMENT ON COLUMN public.visit_recommendations.limit_on IS 'Median day on which it reaches its limit.';


--
-- Name: COLUMN visit_recommendations.due_on; Type: COMMENT; Schema: public; Owner: -
--

COMMENT ON COLUMN public.visit_recommendations.due_on IS 'Last morning that meets the service level. It may be past.';


--
-- Name: COLUMN visit_recommendations.visit_on; Type: COMMENT; Schema: public; Owner: -
--

COMMENT ON COLUMN public.visit_recommendations.visit_on IS '`due_on`, moved to a day on which a truck can come.';


--
-- Name: COLUMN visit_recommendations.quantity; Type: COMMENT; Schema: public; Owner: -
--

COMMENT ON COLUMN public.visit_recommendations.quantity IS 'Expected quantity to move on `visit_on`. Unit: the site''s unit.';


--
-- Name: COLUMN visit_recommendations.risk; Type: COMMENT; Schema: public; Owner: -
--

COMMENT ON COLUMN public.visit_recommendations.risk IS 'Chance that it reaches its limit before `visit_on`. Unit: 0 to 1.';


--
-- Name: COLUMN visit_recommendations.priority; Type: COMMENT; Schema: public; Owner: -
--

COMMENT ON COLUMN public.visit_recommendations.priority IS '1 is the most urgent. Unit: rank.';


--
-- Name: COLUMN visit_recommendations.reason; Type: COMMENT; Schema: public; Owner: -
--

COMMENT ON COLUMN public.visit_recommendations.reason IS 'Why, in one sentence.';


--
-- Name: current_visit_recommendations; Type: VIEW; Schema: public; Owner: -
--

CREATE VIEW public.current_visit_recommendations AS
 SELECT visit_recommendations.as_of,
    visit_recommendations.run_id,
    visit_recommendations.site_id,
    visit_recommendations.direction,
    visit_recommendations.basis,
    visit_recommendations.method,
    visit_recommendations.level,
    visit_recommendations.daily_usage,
    visit_recommendations.limit_on,
    visit_recommendations.due_on,
    visit_recommendations.visit_on,
    visit_recommendations.quantity,
    visit_recommendations.risk,
    visit_recommendations.priority,
    visit_recommendations.reason
   FROM public.visit_recommendations
  WHERE (visit_recommendations.as_of = ( SELECT max(plans.as_of) AS max
           FROM public.plans));


--
-- Name: VIEW current_visit_recommendations; Type: COMMENT; Schema: public; Owner: -
--

COMMENT ON VIEW public.current_visit_recommendations IS 'The latest published plan: one row per open site.';


--
-- Name: COLUMN current_visit_recommendations.as_of; Type: COMMENT; Schema: public; Owner: -
--

COMMENT ON COLUMN public.current_visit_recommendations.as_of IS 'The morning that was planned.';


--
-- Name: COLUMN current_visit_recommendations.run_id; Type: COMMENT; Schema: public; Owner: -
--

COMMENT ON COLUMN public.current_visit_recommendations.run_id IS 'The attempt that wrote the row.';


--
-- Name: COLUMN current_visit_recommendations.site_id; Type: COMMENT; Schema: public; Owner: -
--

COMMENT ON COLUMN public.current_visit_recommendations.site_id IS 'The site.';


--
-- Name: COLUMN current_visit_recommendations.direction; Type: COMMENT; Schema: public; Owner: -
--

COMMENT ON COLUMN public.current_visit_recommendations.direction IS 'Whether it drains or fills. One of: delivery, collection.';


--
-- Name: COLUMN current_visit_recommendations.basis; Type: COMMENT; Schema: public; Owner: -
--

COMMENT ON COLUMN public.current_visit_recommendations.basis IS 'What the dates rest on. One of: sensor, visits, borrowed, fleet.';


--
-- Name: COLUMN current_visit_recommendations.method; Type: COMMENT; Schema: public; Owner: -
--

COMMENT ON COLUMN public.current_visit_recommendations.method IS 'The method that really set the dates.';


--
-- Name: COLUMN current_visit_recommendations.level; Type: COMMENT; Schema: public; Owner: -
--

COMMENT ON COLUMN public.current_visit_recommendations.level IS 'Estimated quantity in the tank this morning. Unit: the site''s unit.';


--
-- Name: COLUMN current_visit_recommendations.daily_usage; Type: COMMENT; Schema: public; Owner: -
--

COMMENT ON COLUMN public.current_visit_recommendations.daily_usage IS 'Expected usage per day. Unit: the site''s unit.';


--
-- Name: COLUMN current_visit_recommendations.limit_on; Type: COMMENT; Schema: public; Owner: -
--

COMMENT ON COLUMN public.current_visit_recommendations.limit_on IS 'Median day on which it reaches its limit.';


--
-- Name: COLUMN current_visit_recommendations.due_on; Type: COMMENT; Schema: public; Owner: -
--

COMMENT ON COLUMN public.current_visit_recommendations.due_on IS 'Last morning that meets the service level. It may be past.';


--
-- Name: COLUMN current_visit_recommendations.visit_on; Type: COMMENT; Schema: public; Owner: -
--

COMMENT ON COLUMN public.current_visit_recommendations.visit_on IS '`due_on`, moved to a day on which a truck can come.';


--
-- Name: COLUMN current_visit_recommendations.quantity; Type: COMMENT; Schema: public; Owner: -
--

COMMENT ON COLUMN public.current_visit_recommendations.quantity IS 'Expected quantity to move on `visit_on`. Unit: the site''s unit.';


--
-- Name: COLUMN current_visit_recommendations.risk; Type: COMMENT; Schema: public; Owner: -
--

COMMENT ON COLUMN public.current_visit_recommendations.risk IS 'Chance that it reaches its limit before `visit_on`. Unit: 0 to 1.';


--
-- Name: COLUMN current_visit_recommendations.priority; Type: COMMENT; Schema: public; Owner: -
--

COMMENT ON COLUMN public.current_visit_recommendations.priority IS '1 is the most urgent. Unit: rank.';


--
-- Name: COLUMN current_visit_recommendations.reason; Type: COMMENT; Schema: public; Owner: -
--

COMMENT ON COLUMN public.current_visit_recommendations.reason IS 'Why, in one sentence.';


--
-- Name: excess_stock; Type: VIEW; Schema: public; Owner: -
--

CREATE VIEW public.excess_stock AS
 WITH judged AS (
         SELECT stock_1.as_of,
            stock_1.run_id,
            stock_1.item_id,
            stock_1.location_id,
            stock_1.demand_class,
            stock_1.model,
            stock_1.policy,
            stock_1.service_level,
            stock_1.lead_time_days,
            stock_1.cover_days,
            stock_1.expected_demand,
            stock_1.safety_stock,
            stock_1.reorder_point,
            stock_1.order_up_to,
            stock_1.on_hand,
            stock_1.on_order,
            stock_1."position",
            stock_1.backordered,
            stock_1.counted,
            stock_1.counted_on,
            stock_1.stockout_risk,
            stock_1.daily_demand,
            stock_1.idle_days,
            stock_1.unit_value,
            stock_1.forecast_error,
            stock_1.tank_demand,
            stock_1.buying,
            stock_1.override,
            stock_1.computed_reorder_point,
            stock_1.computed_order_up_to,
            stock_1.supplier_id,
            stock_1.quoted_lead_time_days,
            stock_1.long_lead_time_days,
            stock_1.orders_received,
                CASE
                    WHEN (stock_1.idle_days < (365)::double precision) THEN 'excess'::text
                    ELSE 'dead'::text
                END AS kind,
            (((stock_1.on_hand - stock_1.backordered) - stock_1.order_up_to) - ((182)::double precision * stock_1.daily_demand)) AS surplus
           FROM public.current_reorder_points stock_1
          WHERE (stock_1.on_hand > stock_1.backordered)
        ), measured AS (
         SELECT judged.as_of,
            judged.run_id,
            judged.item_id,
            judged.location_id,
            judged.demand_class,
            judged.model,
            judged.policy,
            judged.service_level,
            judged.lead_time_days,
            judged.cover_days,
            judged.expected_demand,
            judged.safety_stock,
            judged.reorder_point,
            judged.order_up_to,
            judged.on_hand,
            judged.on_order,
            judged."position",
            judged.backordered,
            judged.counted,
            judged.counted_on,
            judged.stockout_risk,
            judged.daily_demand,
            judged.idle_days,
            judged.unit_value,
            judged.forecast_error,
            judged.tank_demand,
            judged.buying,
            judged.override,
            judged.computed_reorder_point,
            judged.computed_order_up_to,
            judged.supplier_id,
            judged.quoted_lead_time_days,
            judged.long_lead_time_days,
            judged.orders_received,
            judged.kind,
            judged.surplus,
                CASE
                    WHEN (judged.kind = 'dead'::text) THEN (judged.on_hand - judged.backordered)
                    ELSE judged.surplus
                END AS excess
           FROM judged
        )
 SELECT stock.as_of,
    stock.item_id,
    item.description,
    item.category,
    stock.location_id,
    stock.kind,
    stock.on_hand,
    stock.on_order,
    stock.excess,
    (stock.excess * stock.unit_value) AS excess_value,
    (stock.on_hand / NULLIF(stock.daily_demand, (0)::double precision)) AS days_of_stock,
    stock.idle_days,
    stock.buying
   FROM (measured stock
     LEFT JOIN public.item_details item ON (((item.as_of = stock.as_of) AND (item.item_id = stock.item_id))))
  WHERE ((stock.kind = 'dead'::text) OR (stock.excess >= (1)::double precision))
  ORDER BY (stock.excess * stock.unit_value) DESC NULLS LAST, stock.item_id, stock.location_id;


--
-- Name: VIEW excess_stock; Type: COMMENT; Schema: public; Owner: -
--

COMMENT ON VIEW public.excess_stock IS 'Dead stock (no demand for a year, or ever) and excess stock (more than the order-up-to level plus half a year''s demand). The most valuable first.';


--
-- Name: orders_by_supplier; Type: VIEW; Schema: public; Owner: -
--

CREATE VIEW public.orders_by_supplier AS
 SELECT line.as_of,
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
   FROM ((public.current_purchase_recommendations line
     LEFT JOIN public.item_details item ON (((item.as_of = line.as_of) AND (item.item_id = line.item_id))))
     LEFT JOIN public.supplier_details supplier ON (((supplier.as_of = line.as_of) AND (supplier.supplier_id = line.supplier_id))))
  ORDER BY line.supplier_id, line.priority;


--
-- Name: VIEW orders_by_supplier; Type: COMMENT; Schema: public; Owner: -
--

COMMENT ON VIEW public.orders_by_supplier IS 'What to order and to chase in the current plan, by supplier, the most urgent first.';


--
-- Name: plan_changes; Type: VIEW; Schema: public; Owner: -
--

CREATE VIEW public.plan_changes AS
 WITH dates AS (
         SELECT max(plans.as_of) AS previous_as_of,
            ( SELECT max(plans_1.as_of) AS max
                   FROM public.plans plans_1) AS as_of
           FROM public.plans
          WHERE (plans.as_of < ( SELECT max(plans_1.as_of) AS max
                   FROM public.plans plans_1))
        ), orders AS (
         SELECT line.item_id,
            line.location_id,
            sum(
                CASE
                    WHEN (line.as_of = dates.previous_as_of) THEN line.quantity
                    ELSE (0)::double precision
                END) AS earlier,
            sum(
                CASE
                    WHEN (line.as_of = dates.as_of) THEN line.quantity
                    ELSE (0)::double precision
                END) AS later
           FROM (dates
             JOIN public.purchase_recommendations line ON (((line.as_of = dates.previous_as_of) OR (line.as_of = dates.as_of))))
          WHERE ((line.action = 'order'::text) AND (dates.previous_as_of IS NOT NULL))
          GROUP BY line.item_id, line.location_id
        ), item_changes AS (
         SELECT orders.item_id,
            orders.location_id,
                CASE
                    WHEN (orders.earlier = (0)::double precision) THEN 'order_new'::text
                    WHEN (orders.later = (0)::double precision) THEN 'order_dropped'::text
                    ELSE 'order_changed'::text
                END AS change,
            orders.earlier,
            orders.later
           FROM orders
          WHERE (orders.earlier <> orders.later)
        UNION ALL
         SELECT later.item_id,
            later.location_id,
            'reorder_point'::text,
            earlier.reorder_point,
            later.reorder_point
           FROM ((dates
             JOIN public.reorder_points later ON ((later.as_of = dates.as_of)))
             JOIN public.reorder_points earlier ON (((earlier.as_of = dates.previous_as_of) AND (earlier.item_id = later.item_id) AND (earlier.location_id = later.location_id))))
          WHERE ((abs((later.reorder_point - earlier.reorder_point)) > ((0.2)::double precision * earlier.reorder_point)) AND (abs((later.reorder_point - earlier.reorder_point)) > (1)::double precision))
        )
 SELECT dates.as_of,
    dates.previous_as_of,
    item_changes.change,
    item_changes.item_id AS subject_id,
    item.description AS name,
    item_changes.location_id,
    item_changes.earlier AS previous_quantity,
    item_changes.later AS quantity,
    NULL::date AS previous_visit_on,
    NULL::date AS visit_on
   FROM ((item_changes
     CROSS JOIN dates)
     LEFT JOIN public.item_details item ON (((item.as_of = dates.as_of) AND (item.item_id = item_changes.item_id))))
UNION ALL
 SELECT dates.as_of,
    dates.previous_as_of,
        CASE
            WHEN (later.visit_on < earlier.visit_on) THEN 'visit_earlier'::text
            ELSE 'visit_later'::text
        END AS change,
    later.site_id AS subject_id,
    site.name,
    NULL::text AS location_id,
    earlier.quantity AS previous_quantity,
    later.quantity,
    earlier.visit_on AS previous_visit_on,
    later.visit_on
   FROM (((dates
     JOIN public.visit_recommendations later ON ((later.as_of = dates.as_of)))
     JOIN public.visit_recommendations earlier ON (((earlier.as_of = dates.previous_as_of) AND (earlier.site_id = later.site_id))))
     LEFT JOIN public.site_details site ON (((site.as_of = later.as_of) AND (site.site_id = later.site_id))))
  WHERE (later.visit_on <> earlier.visit_on)
  ORDER BY 3, 4, 6;


--
-- Name: VIEW plan_changes; Type: COMMENT; Schema: public; Owner: -
--

COMMENT ON VIEW public.plan_changes IS 'What changed since the plan before the current one: orders that are new, dropped or of another quantity, reorder points that moved by over a fifth and over one unit, and visits that moved.';


--
-- Name: planning_version; Type: TABLE; Schema: public; Owner: -
--

CREATE TABLE public.planning_version (
    version_num character varying(32) NOT NULL
);


--
-- Name: planning_views; Type: TABLE; Schema: public; Owner: -
--

CREATE TABLE public.planning_views (
    name text NOT NULL,
    query text NOT NULL
);


--
-- Name: TABLE planning_views; Type: COMMENT; Schema: public; Owner: -
--

COMMENT ON TABLE public.planning_views IS 'Internal: one row per view that the planning job maintains.';


--
-- Name: COLUMN planning_views.name; Type: COMMENT; Schema: public; Owner: -
--

COMMENT ON COLUMN public.planning_views.name IS 'The view.';


--
-- Name: COLUMN planning_views.query; Type: COMMENT; Schema: public; Owner: -
--

COMMENT ON COLUMN public.planning_views.query IS 'Its definition, as it was installed.';


--
-- Name: runs; Type: TABLE; Schema: public; Owner: -
--

CREATE TABLE public.runs (
    as_of date NOT NULL,
    run_id text NOT NULL,
    status text,
    started_at timestamp with time zone,
    finished_at timestamp with time zone,
    version text,
    settings text,
    message text
);


--
-- Name: TABLE runs; Type: COMMENT; Schema: public; Owner: -
--

COMMENT ON TABLE public.runs IS 'One row per attempt.';


--
-- Name: COLUMN runs.as_of; Type: COMMENT; Schema: public; Owner: -
--

COMMENT ON COLUMN public.runs.as_of IS 'The morning that was planned.';


--
-- Name: COLUMN runs.run_id; Type: COMMENT; Schema: public; Owner: -
--

COMMENT ON COLUMN public.runs.run_id IS 'The attempt that wrote the row.';


--
-- Name: COLUMN runs.status; Type: COMMENT; Schema: public; Owner: -
--

COMMENT ON COLUMN public.runs.status IS 'How it ended, if it has. One of: running, published, failed.';


--
-- Name: COLUMN runs.started_at; Type: COMMENT; Schema: public; Owner: -
--

COMMENT ON COLUMN public.runs.started_at IS 'When it started, in UTC.';


--
-- Name: COLUMN runs.finished_at; Type: COMMENT; Schema: public; Owner: -
--

COMMENT ON COLUMN public.runs.finished_at IS 'When it ended, in UTC.';


--
-- Name: COLUMN runs.version; Type: COMMENT; Schema: public; Owner: -
--

COMMENT ON COLUMN public.runs.version IS 'The version of this package.';


--
-- Name: COLUMN runs.settings; Type: COMMENT; Schema: public; Owner: -
--

COMMENT ON COLUMN public.runs.settings IS 'The settings as JSON, without passwords.';


--
-- Name: COLUMN runs.message; Type: COMMENT; Schema: public; Owner: -
--

COMMENT ON COLUMN public.runs.message IS 'A summary, or the cause of failure.';


--
-- Name: stock_at_risk; Type: VIEW; Schema: public; Owner: -
--

CREATE VIEW public.stock_at_risk AS
 SELECT stock.as_of,
    stock.item_id,
    item.description,
    stock.location_id,
    stock.stockout_risk,
    stock.service_level,
    stock.on_hand,
    stock.backordered,
    stock.on_order,
    stock.reorder_point,
    (stock.on_hand / NULLIF(stock.daily_demand, (0)::double precision)) AS days_of_stock,
    stock.lead_time_days,
    stock.buying,
    stock.supplier_id,
    supplier.name AS supplier_name
   FROM ((public.current_reorder_points stock
     LEFT JOIN public.item_details item ON (((item.as_of = stock.as_of) AND (item.item_id = stock.item_id))))
     LEFT JOIN public.supplier_details supplier ON (((supplier.as_of = stock.as_of) AND (supplier.supplier_id = stock.supplier_id))))
  WHERE ((stock.backordered > (0)::double precision) OR ((stock.stockout_risk > ((1)::double precision - stock.service_level)) AND (stock.buying <> 'discontinued'::text)))
  ORDER BY stock.stockout_risk DESC, stock.item_id, stock.location_id;


--
-- Name: VIEW stock_at_risk; Type: COMMENT; Schema: public; Owner: -
--

COMMENT ON VIEW public.stock_at_risk IS 'Items that owe customers, and live items that are likelier to run short over their cover than their target allows if nothing is done. The likeliest first.';


--
-- Name: supplier_lead_times; Type: VIEW; Schema: public; Owner: -
--

CREATE VIEW public.supplier_lead_times AS
 WITH offers AS (
         SELECT DISTINCT current_reorder_points.as_of,
            current_reorder_points.supplier_id,
            current_reorder_points.item_id,
            current_reorder_points.quoted_lead_time_days,
            current_reorder_points.lead_time_days,
            current_reorder_points.long_lead_time_days,
            current_reorder_points.orders_received
           FROM public.current_reorder_points
          WHERE (current_reorder_points.supplier_id IS NOT NULL)
        )
 SELECT offers.as_of,
    offers.supplier_id,
    supplier.name AS supplier_name,
    count(*) AS items,
    (sum(offers.orders_received))::bigint AS orders_received,
    avg(offers.quoted_lead_time_days) AS quoted_lead_time_days,
    avg(offers.lead_time_days) AS lead_time_days,
    avg(offers.long_lead_time_days) AS long_lead_time_days,
    avg((offers.lead_time_days - offers.quoted_lead_time_days)) AS delay_days
   FROM (offers
     LEFT JOIN public.supplier_details supplier ON (((supplier.as_of = offers.as_of) AND (supplier.supplier_id = offers.supplier_id))))
  GROUP BY offers.as_of, offers.supplier_id, supplier.name
  ORDER BY (avg((offers.lead_time_days - offers.quoted_lead_time_days))) DESC, offers.supplier_id;


--
-- Name: VIEW supplier_lead_times; Type: COMMENT; Schema: public; Owner: -
--

COMMENT ON VIEW public.supplier_lead_times IS 'Each supplier''s quoted lead time beside the one learned from its receipts, as means over the items that the current plan buys from it. The most delayed first.';


--
-- Name: visits_this_week; Type: VIEW; Schema: public; Owner: -
--

CREATE VIEW public.visits_this_week AS
 SELECT visit.as_of,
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
   FROM (public.current_visit_recommendations visit
     LEFT JOIN public.site_details site ON (((site.as_of = visit.as_of) AND (site.site_id = visit.site_id))))
  WHERE (visit.visit_on < (visit.as_of + 7))
  ORDER BY visit.visit_on, visit.priority;


--
-- Name: VIEW visits_this_week; Type: COMMENT; Schema: public; Owner: -
--

COMMENT ON VIEW public.visits_this_week IS 'The visits of the seven days that start with the current plan''s date, by day and urgency.';


--
-- Data for Name: alerts; Type: TABLE DATA; Schema: public; Owner: -
--

INSERT INTO public.alerts VALUES ('2026-03-02', '968a0e44033a', 'T-1001', NULL, 'past_limit', 'It probably reached its limit by 2026-01-16: visit it, enter a missing ticket, or close the site.');
INSERT INTO public.alerts VALUES ('2026-03-02', '968a0e44033a', 'FLT-10004', 'main', 'lead_time_differs', 'Supplier V-102 quotes 30 days, but after 3 orders the plan expects 41, and at times 47.');
INSERT INTO public.alerts VALUES ('2026-03-02', '968a0e44033a', 'FLT-10004', 'north', 'lead_time_differs', 'Supplier V-102 quotes 30 days, but after 3 orders the plan expects 41, and at times 47.');
INSERT INTO public.alerts VALUES ('2026-03-03', '87ffe8afe713', 'T-1001', NULL, 'past_limit', 'It probably reached its limit by 2026-01-21: visit it, enter a missing ticket, or close the site.');
INSERT INTO public.alerts VALUES ('2026-03-03', '87ffe8afe713', 'FLT-10004', 'main', 'lead_time_differs', 'Supplier V-102 quotes 30 days, but after 3 orders the plan expects 41, and at times 47.');
INSERT INTO public.alerts VALUES ('2026-03-03', '87ffe8afe713', 'FLT-10004', 'north', 'lead_time_differs', 'Supplier V-102 quotes 30 days, but after 3 orders the plan expects 41, and at times 47.');


--
-- Data for Name: backtests; Type: TABLE DATA; Schema: public; Owner: -
--



--
-- Data for Name: data_issues; Type: TABLE DATA; Schema: public; Owner: -
--

INSERT INTO public.data_issues VALUES ('2026-03-02', '968a0e44033a', 'demand', 'item_id=NO-SUCH-ITEM, location_id=main, date=2026-02-02, quantity=1', 'unknown_item', 'set_aside', 'There is no such item.', 'NO-SUCH-ITEM');
INSERT INTO public.data_issues VALUES ('2026-03-02', '968a0e44033a', 'demand', 'item_id=VLV-10003, location_id=main, date=2025-11-21, order_id=SO-1890119, quantity=36', 'special', 'set_aside', 'A special order is no stock demand.', 'VLV-10003');
INSERT INTO public.data_issues VALUES ('2026-03-03', '87ffe8afe713', 'demand', 'item_id=NO-SUCH-ITEM, location_id=main, date=2026-02-02, quantity=1', 'unknown_item', 'set_aside', 'There is no such item.', 'NO-SUCH-ITEM');
INSERT INTO public.data_issues VALUES ('2026-03-03', '87ffe8afe713', 'demand', 'item_id=VLV-10003, location_id=main, date=2025-11-21, order_id=SO-1890119, quantity=36', 'special', 'set_aside', 'A special order is no stock demand.', 'VLV-10003');


--
-- Data for Name: forecasts; Type: TABLE DATA; Schema: public; Owner: -
--

INSERT INTO public.forecasts VALUES ('2026-03-02', '968a0e44033a', 'BRG-10002', 'main', '2026-03-02', 2.608327588652132);
INSERT INTO public.forecasts VALUES ('2026-03-02', '968a0e44033a', 'BRG-10002', 'main', '2026-03-09', 2.608327588652132);
INSERT INTO public.forecasts VALUES ('2026-03-02', '968a0e44033a', 'BRG-10002', 'main', '2026-03-16', 2.608327588652132);
INSERT INTO public.forecasts VALUES ('2026-03-02', '968a0e44033a', 'BRG-10002', 'main', '2026-03-23', 2.608327588652132);
INSERT INTO public.forecasts VALUES ('2026-03-02', '968a0e44033a', 'BRG-10002', 'main', '2026-03-30', 2.608327588652132);
INSERT INTO public.forecasts VALUES ('2026-03-02', '968a0e44033a', 'BRG-10002', 'main', '2026-04-06', 2.608327588652132);
INSERT INTO public.forecasts VALUES ('2026-03-02', '968a0e44033a', 'BRG-10002', 'main', '2026-04-13', 2.608327588652132);
INSERT INTO public.forecasts VALUES ('2026-03-02', '968a0e44033a', 'BRG-10002', 'main', '2026-04-20', 2.608327588652132);
INSERT INTO public.forecasts VALUES ('2026-03-02', '968a0e44033a', 'BRG-10006', 'main', '2026-03-02', 0.9209726742896873);
INSERT INTO public.forecasts VALUES ('2026-03-02', '968a0e44033a', 'BRG-10006', 'main', '2026-03-09', 0.9209726742896873);
INSERT INTO public.forecasts VALUES ('2026-03-02', '968a0e44033a', 'BRG-10006', 'main', '2026-03-16', 0.9209726742896873);
INSERT INTO public.forecasts VALUES ('2026-03-02', '968a0e44033a', 'BRG-10006', 'main', '2026-03-23', 0.9209726742896873);
INSERT INTO public.forecasts VALUES ('2026-03-02', '968a0e44033a', 'BRG-10006', 'main', '2026-03-30', 0.9209726742896873);
INSERT INTO public.forecasts VALUES ('2026-03-02', '968a0e44033a', 'BRG-10006', 'main', '2026-04-06', 0.9209726742896873);
INSERT INTO public.forecasts VALUES ('2026-03-02', '968a0e44033a', 'BRG-10006', 'main', '2026-04-13', 0.9209726742896873);
INSERT INTO public.forecasts VALUES ('2026-03-02', '968a0e44033a', 'BRG-10006', 'main', '2026-04-20', 0.9209726742896873);
INSERT INTO public.forecasts VALUES ('2026-03-02', '968a0e44033a', 'BRG-10006', 'main', '2026-04-27', 0.9209726742896873);
INSERT INTO public.forecasts VALUES ('2026-03-02', '968a0e44033a', 'BRG-10006', 'main', '2026-05-04', 0.9209726742896873);
INSERT INTO public.forecasts VALUES ('2026-03-02', '968a0e44033a', 'ELC-10008', 'main', '2026-03-02', 2.8225356304293303);
INSERT INTO public.forecasts VALUES ('2026-03-02', '968a0e44033a', 'ELC-10008', 'main', '2026-03-09', 2.8225356304293303);
INSERT INTO public.forecasts VALUES ('2026-03-02', '968a0e44033a', 'ELC-10008', 'main', '2026-03-16', 2.8225356304293303);
INSERT INTO public.forecasts VALUES ('2026-03-02', '968a0e44033a', 'ELC-10008', 'main', '2026-03-23', 2.8225356304293303);
INSERT INTO public.forecasts VALUES ('2026-03-02', '968a0e44033a', 'ELC-10008', 'main', '2026-03-30', 2.8225356304293303);
INSERT INTO public.forecasts VALUES ('2026-03-02', '968a0e44033a', 'ELC-10008', 'main', '2026-04-06', 2.8225356304293303);
INSERT INTO public.forecasts VALUES ('2026-03-02', '968a0e44033a', 'ELC-10008', 'main', '2026-04-13', 2.8225356304293303);
INSERT INTO public.forecasts VALUES ('2026-03-02', '968a0e44033a', 'ELC-10008', 'main', '2026-04-20', 2.8225356304293303);
INSERT INTO public.forecasts VALUES ('2026-03-02', '968a0e44033a', 'FLT-10001', 'main', '2026-03-02', 0.537329546282455);
INSERT INTO public.forecasts VALUES ('2026-03-02', '968a0e44033a', 'FLT-10001', 'main', '2026-03-09', 0.537329546282455);
INSERT INTO public.forecasts VALUES ('2026-03-02', '968a0e44033a', 'FLT-10001', 'main', '2026-03-16', 0.537329546282455);
INSERT INTO public.forecasts VALUES ('2026-03-02', '968a0e44033a', 'FLT-10001', 'main', '2026-03-23', 0.537329546282455);
INSERT INTO public.forecasts VALUES ('2026-03-02', '968a0e44033a', 'FLT-10001', 'main', '2026-03-30', 0.537329546282455);
INSERT INTO public.forecasts VALUES ('2026-03-02', '968a0e44033a', 'FLT-10001', 'main', '2026-04-06', 0.537329546282455);
INSERT INTO public.forecasts VALUES ('2026-03-02', '968a0e44033a', 'FLT-10001', 'main', '2026-04-13', 0.537329546282455);
INSERT INTO public.forecasts VALUES ('2026-03-02', '968a0e44033a', 'FLT-10001', 'main', '2026-04-20', 0.537329546282455);
INSERT INTO public.forecasts VALUES ('2026-03-02', '968a0e44033a', 'FLT-10001', 'main', '2026-04-27', 0.537329546282455);
INSERT INTO public.forecasts VALUES ('2026-03-02', '968a0e44033a', 'FLT-10001', 'main', '2026-05-04', 0.537329546282455);
INSERT INTO public.forecasts VALUES ('2026-03-02', '968a0e44033a', 'FLT-10004', 'main', '2026-03-02', 0.8444946853858148);
INSERT INTO public.forecasts VALUES ('2026-03-02', '968a0e44033a', 'FLT-10004', 'main', '2026-03-09', 0.8444946853858148);
INSERT INTO public.forecasts VALUES ('2026-03-02', '968a0e44033a', 'FLT-10004', 'main', '2026-03-16', 0.8444946853858148);
INSERT INTO public.forecasts VALUES ('2026-03-02', '968a0e44033a', 'FLT-10004', 'main', '2026-03-23', 0.8444946853858148);
INSERT INTO public.forecasts VALUES ('2026-03-02', '968a0e44033a', 'FLT-10004', 'main', '2026-03-30', 0.8444946853858148);
INSERT INTO public.forecasts VALUES ('2026-03-02', '968a0e44033a', 'FLT-10004', 'main', '2026-04-06', 0.8444946853858148);
INSERT INTO public.forecasts VALUES ('2026-03-02', '968a0e44033a', 'FLT-10004', 'main', '2026-04-13', 0.8444946853858148);
INSERT INTO public.forecasts VALUES ('2026-03-02', '968a0e44033a', 'FLT-10004', 'main', '2026-04-20', 0.8444946853858148);
INSERT INTO public.forecasts VALUES ('2026-03-02', '968a0e44033a', 'FLT-10004', 'main', '2026-04-27', 0.8444946853858148);
INSERT INTO public.forecasts VALUES ('2026-03-02', '968a0e44033a', 'FLT-10004', 'north', '2026-03-02', 0.09374096919109445);
INSERT INTO public.forecasts VALUES ('2026-03-02', '968a0e44033a', 'FLT-10004', 'north', '2026-03-09', 0.09374096919109445);
INSERT INTO public.forecasts VALUES ('2026-03-02', '968a0e44033a', 'FLT-10004', 'north', '2026-03-16', 0.09374096919109445);
INSERT INTO public.forecasts VALUES ('2026-03-02', '968a0e44033a', 'FLT-10004', 'north', '2026-03-23', 0.09374096919109445);
INSERT INTO public.forecasts VALUES ('2026-03-02', '968a0e44033a', 'FLT-10004', 'north', '2026-03-30', 0.09374096919109445);
INSERT INTO public.forecasts VALUES ('2026-03-02', '968a0e44033a', 'FLT-10004', 'north', '2026-04-06', 0.09374096919109445);
INSERT INTO public.forecasts VALUES ('2026-03-02', '968a0e44033a', 'FLT-10004', 'north', '2026-04-13', 0.09374096919109445);
INSERT INTO public.forecasts VALUES ('2026-03-02', '968a0e44033a', 'FLT-10004', 'north', '2026-04-20', 0.09374096919109445);
INSERT INTO public.forecasts VALUES ('2026-03-02', '968a0e44033a', 'FLT-10004', 'north', '2026-04-27', 0.09374096919109445);
INSERT INTO public.forecasts VALUES ('2026-03-02', '968a0e44033a', 'IRR-10005', 'main', '2026-03-02', 0.3217508210256757);
INSERT INTO public.forecasts VALUES ('2026-03-02', '968a0e44033a', 'IRR-10005', 'main', '2026-03-09', 0.3217508210256757);
INSERT INTO public.forecasts VALUES ('2026-03-02', '968a0e44033a', 'IRR-10005', 'main', '2026-03-16', 0.3217508210256757);
INSERT INTO public.forecasts VALUES ('2026-03-02', '968a0e44033a', 'IRR-10005', 'main', '2026-03-23', 0.3217508210256757);
INSERT INTO public.forecasts VALUES ('2026-03-02', '968a0e44033a', 'IRR-10005', 'main', '2026-03-30', 0.3217508210256757);
INSERT INTO public.forecasts VALUES ('2026-03-02', '968a0e44033a', 'IRR-10005', 'main', '2026-04-06', 0.3217508210256757);
INSERT INTO public.forecasts VALUES ('2026-03-02', '968a0e44033a', 'IRR-10005', 'main', '2026-04-13', 0.3217508210256757);
INSERT INTO public.forecasts VALUES ('2026-03-02', '968a0e44033a', 'IRR-10005', 'main', '2026-04-20', 0.3217508210256757);
INSERT INTO public.forecasts VALUES ('2026-03-02', '968a0e44033a', 'PMP-10007', 'main', '2026-03-02', 2.348018718097446);
INSERT INTO public.forecasts VALUES ('2026-03-02', '968a0e44033a', 'PMP-10007', 'main', '2026-03-09', 2.348018718097446);
INSERT INTO public.forecasts VALUES ('2026-03-02', '968a0e44033a', 'PMP-10007', 'main', '2026-03-16', 2.348018718097446);
INSERT INTO public.forecasts VALUES ('2026-03-02', '968a0e44033a', 'PMP-10007', 'main', '2026-03-23', 2.348018718097446);
INSERT INTO public.forecasts VALUES ('2026-03-02', '968a0e44033a', 'PMP-10007', 'main', '2026-03-30', 2.348018718097446);
INSERT INTO public.forecasts VALUES ('2026-03-02', '968a0e44033a', 'PMP-10007', 'main', '2026-04-06', 2.348018718097446);
INSERT INTO public.forecasts VALUES ('2026-03-02', '968a0e44033a', 'PMP-10007', 'main', '2026-04-13', 2.348018718097446);
INSERT INTO public.forecasts VALUES ('2026-03-02', '968a0e44033a', 'PMP-10007', 'main', '2026-04-20', 2.348018718097446);
INSERT INTO public.forecasts VALUES ('2026-03-02', '968a0e44033a', 'VLV-10003', 'main', '2026-03-02', 1.4984804786525598);
INSERT INTO public.forecasts VALUES ('2026-03-02', '968a0e44033a', 'VLV-10003', 'main', '2026-03-09', 1.4984804786525598);
INSERT INTO public.forecasts VALUES ('2026-03-02', '968a0e44033a', 'VLV-10003', 'main', '2026-03-16', 1.4984804786525598);
INSERT INTO public.forecasts VALUES ('2026-03-02', '968a0e44033a', 'VLV-10003', 'main', '2026-03-23', 1.4984804786525598);
INSERT INTO public.forecasts VALUES ('2026-03-02', '968a0e44033a', 'VLV-10003', 'main', '2026-03-30', 1.4984804786525598);
INSERT INTO public.forecasts VALUES ('2026-03-02', '968a0e44033a', 'VLV-10003', 'main', '2026-04-06', 1.4984804786525598);
INSERT INTO public.forecasts VALUES ('2026-03-02', '968a0e44033a', 'VLV-10003', 'main', '2026-04-13', 1.4984804786525598);
INSERT INTO public.forecasts VALUES ('2026-03-02', '968a0e44033a', 'VLV-10003', 'main', '2026-04-20', 1.4984804786525598);
INSERT INTO public.forecasts VALUES ('2026-03-03', '87ffe8afe713', 'BRG-10002', 'main', '2026-03-03', 3.2059555342860753);
INSERT INTO public.forecasts VALUES ('2026-03-03', '87ffe8afe713', 'BRG-10002', 'main', '2026-03-10', 3.2059555342860753);
INSERT INTO public.forecasts VALUES ('2026-03-03', '87ffe8afe713', 'BRG-10002', 'main', '2026-03-17', 3.2059555342860753);
INSERT INTO public.forecasts VALUES ('2026-03-03', '87ffe8afe713', 'BRG-10002', 'main', '2026-03-24', 3.2059555342860753);
INSERT INTO public.forecasts VALUES ('2026-03-03', '87ffe8afe713', 'BRG-10002', 'main', '2026-03-31', 3.2059555342860753);
INSERT INTO public.forecasts VALUES ('2026-03-03', '87ffe8afe713', 'BRG-10002', 'main', '2026-04-07', 3.2059555342860753);
INSERT INTO public.forecasts VALUES ('2026-03-03', '87ffe8afe713', 'BRG-10002', 'main', '2026-04-14', 3.2059555342860753);
INSERT INTO public.forecasts VALUES ('2026-03-03', '87ffe8afe713', 'BRG-10002', 'main', '2026-04-21', 3.2059555342860753);
INSERT INTO public.forecasts VALUES ('2026-03-03', '87ffe8afe713', 'BRG-10006', 'main', '2026-03-03', 0.88941251982055);
INSERT INTO public.forecasts VALUES ('2026-03-03', '87ffe8afe713', 'BRG-10006', 'main', '2026-03-10', 0.88941251982055);
INSERT INTO public.forecasts VALUES ('2026-03-03', '87ffe8afe713', 'BRG-10006', 'main', '2026-03-17', 0.88941251982055);
INSERT INTO public.forecasts VALUES ('2026-03-03', '87ffe8afe713', 'BRG-10006', 'main', '2026-03-24', 0.88941251982055);
INSERT INTO public.forecasts VALUES ('2026-03-03', '87ffe8afe713', 'BRG-10006', 'main', '2026-03-31', 0.88941251982055);
INSERT INTO public.forecasts VALUES ('2026-03-03', '87ffe8afe713', 'BRG-10006', 'main', '2026-04-07', 0.88941251982055);
INSERT INTO public.forecasts VALUES ('2026-03-03', '87ffe8afe713', 'BRG-10006', 'main', '2026-04-14', 0.88941251982055);
INSERT INTO public.forecasts VALUES ('2026-03-03', '87ffe8afe713', 'BRG-10006', 'main', '2026-04-21', 0.88941251982055);
INSERT INTO public.forecasts VALUES ('2026-03-03', '87ffe8afe713', 'BRG-10006', 'main', '2026-04-28', 0.88941251982055);
INSERT INTO public.forecasts VALUES ('2026-03-03', '87ffe8afe713', 'BRG-10006', 'main', '2026-05-05', 0.88941251982055);
INSERT INTO public.forecasts VALUES ('2026-03-03', '87ffe8afe713', 'ELC-10008', 'main', '2026-03-03', 2.2826182911685606);
INSERT INTO public.forecasts VALUES ('2026-03-03', '87ffe8afe713', 'ELC-10008', 'main', '2026-03-10', 2.2826182911685606);
INSERT INTO public.forecasts VALUES ('2026-03-03', '87ffe8afe713', 'ELC-10008', 'main', '2026-03-17', 2.2826182911685606);
INSERT INTO public.forecasts VALUES ('2026-03-03', '87ffe8afe713', 'ELC-10008', 'main', '2026-03-24', 2.2826182911685606);
INSERT INTO public.forecasts VALUES ('2026-03-03', '87ffe8afe713', 'ELC-10008', 'main', '2026-03-31', 2.2826182911685606);
INSERT INTO public.forecasts VALUES ('2026-03-03', '87ffe8afe713', 'ELC-10008', 'main', '2026-04-07', 2.2826182911685606);
INSERT INTO public.forecasts VALUES ('2026-03-03', '87ffe8afe713', 'ELC-10008', 'main', '2026-04-14', 2.2826182911685606);
INSERT INTO public.forecasts VALUES ('2026-03-03', '87ffe8afe713', 'ELC-10008', 'main', '2026-04-21', 2.2826182911685606);
INSERT INTO public.forecasts VALUES ('2026-03-03', '87ffe8afe713', 'FLT-10001', 'main', '2026-03-03', 0.5468055065586512);
INSERT INTO public.forecasts VALUES ('2026-03-03', '87ffe8afe713', 'FLT-10001', 'main', '2026-03-10', 0.5468055065586512);
INSERT INTO public.forecasts VALUES ('2026-03-03', '87ffe8afe713', 'FLT-10001', 'main', '2026-03-17', 0.5468055065586512);
INSERT INTO public.forecasts VALUES ('2026-03-03', '87ffe8afe713', 'FLT-10001', 'main', '2026-03-24', 0.5468055065586512);
INSERT INTO public.forecasts VALUES ('2026-03-03', '87ffe8afe713', 'FLT-10001', 'main', '2026-03-31', 0.5468055065586512);
INSERT INTO public.forecasts VALUES ('2026-03-03', '87ffe8afe713', 'FLT-10001', 'main', '2026-04-07', 0.5468055065586512);
INSERT INTO public.forecasts VALUES ('2026-03-03', '87ffe8afe713', 'FLT-10001', 'main', '2026-04-14', 0.5468055065586512);
INSERT INTO public.forecasts VALUES ('2026-03-03', '87ffe8afe713', 'FLT-10001', 'main', '2026-04-21', 0.5468055065586512);
INSERT INTO public.forecasts VALUES ('2026-03-03', '87ffe8afe713', 'FLT-10001', 'main', '2026-04-28', 0.5468055065586512);
INSERT INTO public.forecasts VALUES ('2026-03-03', '87ffe8afe713', 'FLT-10001', 'main', '2026-05-05', 0.5468055065586512);
INSERT INTO public.forecasts VALUES ('2026-03-03', '87ffe8afe713', 'FLT-10004', 'main', '2026-03-03', 0.8617336547377881);
INSERT INTO public.forecasts VALUES ('2026-03-03', '87ffe8afe713', 'FLT-10004', 'main', '2026-03-10', 0.8617336547377881);
INSERT INTO public.forecasts VALUES ('2026-03-03', '87ffe8afe713', 'FLT-10004', 'main', '2026-03-17', 0.8617336547377881);
INSERT INTO public.forecasts VALUES ('2026-03-03', '87ffe8afe713', 'FLT-10004', 'main', '2026-03-24', 0.8617336547377881);
INSERT INTO public.forecasts VALUES ('2026-03-03', '87ffe8afe713', 'FLT-10004', 'main', '2026-03-31', 0.8617336547377881);
INSERT INTO public.forecasts VALUES ('2026-03-03', '87ffe8afe713', 'FLT-10004', 'main', '2026-04-07', 0.8617336547377881);
INSERT INTO public.forecasts VALUES ('2026-03-03', '87ffe8afe713', 'FLT-10004', 'main', '2026-04-14', 0.8617336547377881);
INSERT INTO public.forecasts VALUES ('2026-03-03', '87ffe8afe713', 'FLT-10004', 'main', '2026-04-21', 0.8617336547377881);
INSERT INTO public.forecasts VALUES ('2026-03-03', '87ffe8afe713', 'FLT-10004', 'main', '2026-04-28', 0.8617336547377881);
INSERT INTO public.forecasts VALUES ('2026-03-03', '87ffe8afe713', 'FLT-10004', 'north', '2026-03-03', 0.09289998700200235);
INSERT INTO public.forecasts VALUES ('2026-03-03', '87ffe8afe713', 'FLT-10004', 'north', '2026-03-10', 0.09289998700200235);
INSERT INTO public.forecasts VALUES ('2026-03-03', '87ffe8afe713', 'FLT-10004', 'north', '2026-03-17', 0.09289998700200235);
INSERT INTO public.forecasts VALUES ('2026-03-03', '87ffe8afe713', 'FLT-10004', 'north', '2026-03-24', 0.09289998700200235);
INSERT INTO public.forecasts VALUES ('2026-03-03', '87ffe8afe713', 'FLT-10004', 'north', '2026-03-31', 0.09289998700200235);
INSERT INTO public.forecasts VALUES ('2026-03-03', '87ffe8afe713', 'FLT-10004', 'north', '2026-04-07', 0.09289998700200235);
INSERT INTO public.forecasts VALUES ('2026-03-03', '87ffe8afe713', 'FLT-10004', 'north', '2026-04-14', 0.09289998700200235);
INSERT INTO public.forecasts VALUES ('2026-03-03', '87ffe8afe713', 'FLT-10004', 'north', '2026-04-21', 0.09289998700200235);
INSERT INTO public.forecasts VALUES ('2026-03-03', '87ffe8afe713', 'FLT-10004', 'north', '2026-04-28', 0.09289998700200235);
INSERT INTO public.forecasts VALUES ('2026-03-03', '87ffe8afe713', 'IRR-10005', 'main', '2026-03-03', 0.5687099879504909);
INSERT INTO public.forecasts VALUES ('2026-03-03', '87ffe8afe713', 'IRR-10005', 'main', '2026-03-10', 0.5687099879504909);
INSERT INTO public.forecasts VALUES ('2026-03-03', '87ffe8afe713', 'IRR-10005', 'main', '2026-03-17', 0.5687099879504909);
INSERT INTO public.forecasts VALUES ('2026-03-03', '87ffe8afe713', 'IRR-10005', 'main', '2026-03-24', 0.5687099879504909);
INSERT INTO public.forecasts VALUES ('2026-03-03', '87ffe8afe713', 'IRR-10005', 'main', '2026-03-31', 0.5687099879504909);
INSERT INTO public.forecasts VALUES ('2026-03-03', '87ffe8afe713', 'IRR-10005', 'main', '2026-04-07', 0.5687099879504909);
INSERT INTO public.forecasts VALUES ('2026-03-03', '87ffe8afe713', 'IRR-10005', 'main', '2026-04-14', 0.5687099879504909);
INSERT INTO public.forecasts VALUES ('2026-03-03', '87ffe8afe713', 'IRR-10005', 'main', '2026-04-21', 0.5687099879504909);
INSERT INTO public.forecasts VALUES ('2026-03-03', '87ffe8afe713', 'PMP-10007', 'main', '2026-03-03', 2.178631074424481);
INSERT INTO public.forecasts VALUES ('2026-03-03', '87ffe8afe713', 'PMP-10007', 'main', '2026-03-10', 2.178631074424481);
INSERT INTO public.forecasts VALUES ('2026-03-03', '87ffe8afe713', 'PMP-10007', 'main', '2026-03-17', 2.178631074424481);
INSERT INTO public.forecasts VALUES ('2026-03-03', '87ffe8afe713', 'PMP-10007', 'main', '2026-03-24', 2.178631074424481);
INSERT INTO public.forecasts VALUES ('2026-03-03', '87ffe8afe713', 'PMP-10007', 'main', '2026-03-31', 2.178631074424481);
INSERT INTO public.forecasts VALUES ('2026-03-03', '87ffe8afe713', 'PMP-10007', 'main', '2026-04-07', 2.178631074424481);
INSERT INTO public.forecasts VALUES ('2026-03-03', '87ffe8afe713', 'PMP-10007', 'main', '2026-04-14', 2.178631074424481);
INSERT INTO public.forecasts VALUES ('2026-03-03', '87ffe8afe713', 'PMP-10007', 'main', '2026-04-21', 2.178631074424481);
INSERT INTO public.forecasts VALUES ('2026-03-03', '87ffe8afe713', 'VLV-10003', 'main', '2026-03-03', 1.608435453309588);
INSERT INTO public.forecasts VALUES ('2026-03-03', '87ffe8afe713', 'VLV-10003', 'main', '2026-03-10', 1.608435453309588);
INSERT INTO public.forecasts VALUES ('2026-03-03', '87ffe8afe713', 'VLV-10003', 'main', '2026-03-17', 1.608435453309588);
INSERT INTO public.forecasts VALUES ('2026-03-03', '87ffe8afe713', 'VLV-10003', 'main', '2026-03-24', 1.608435453309588);
INSERT INTO public.forecasts VALUES ('2026-03-03', '87ffe8afe713', 'VLV-10003', 'main', '2026-03-31', 1.608435453309588);
INSERT INTO public.forecasts VALUES ('2026-03-03', '87ffe8afe713', 'VLV-10003', 'main', '2026-04-07', 1.608435453309588);
INSERT INTO public.forecasts VALUES ('2026-03-03', '87ffe8afe713', 'VLV-10003', 'main', '2026-04-14', 1.608435453309588);
INSERT INTO public.forecasts VALUES ('2026-03-03', '87ffe8afe713', 'VLV-10003', 'main', '2026-04-21', 1.608435453309588);


--
-- Data for Name: histories; Type: TABLE DATA; Schema: public; Owner: -
--

INSERT INTO public.histories VALUES ('2026-03-02', '968a0e44033a', 'T-1001', NULL, 'level', '2025-09-09', '[[0,698],[0,2200],[23,1058],[23,2200],[43,1091],[43,2200],[80,994],[80,2200],[174,0]]');
INSERT INTO public.histories VALUES ('2026-03-02', '968a0e44033a', 'T-1002', NULL, 'level', '2025-09-30', '[[0,1477],[0,0],[84,1404],[84,0],[153,1153.3]]');
INSERT INTO public.histories VALUES ('2026-03-02', '968a0e44033a', 'T-1003', NULL, 'level', '2026-02-27', '[[0,null],[1,456.47],[2,436.26],[3,416.4]]');
INSERT INTO public.histories VALUES ('2026-03-02', '968a0e44033a', 'T-1004', NULL, 'level', '2025-09-09', '[[0,284],[0,1200],[59,250],[59,1200],[113,497],[113,1200],[161,492],[161,1200],[174,1005.2]]');
INSERT INTO public.histories VALUES ('2026-03-02', '968a0e44033a', 'BRG-10002', 'main', 'demand', '2025-09-01', '[[0,4],[7,8],[14,3],[21,4],[28,0],[35,3],[42,0],[49,0],[56,0],[63,6],[70,3],[77,0],[84,0],[91,0],[98,0],[105,3],[112,0],[119,6],[126,0],[133,0],[140,5],[147,0],[154,6],[161,11],[168,2],[175,0]]');
INSERT INTO public.histories VALUES ('2026-03-02', '968a0e44033a', 'BRG-10006', 'main', 'demand', '2025-09-01', '[[0,3],[7,0],[14,0],[21,0],[28,0],[35,0],[42,0],[49,0],[56,0],[63,3],[70,0],[77,6],[84,0],[91,0],[98,0],[105,5],[112,0],[119,0],[126,6],[133,0],[140,0],[147,0],[154,0],[161,0],[168,0],[175,0]]');
INSERT INTO public.histories VALUES ('2026-03-02', '968a0e44033a', 'ELC-10008', 'main', 'demand', '2025-09-01', '[[0,24],[7,0],[14,5],[21,0],[28,0],[35,0],[42,2],[49,0],[56,0],[63,0],[70,0],[77,1],[84,0],[91,10],[98,0],[105,0],[112,2],[119,0],[126,0],[133,1],[140,5],[147,0],[154,0],[161,0],[168,6],[175,0]]');
INSERT INTO public.histories VALUES ('2026-03-02', '968a0e44033a', 'FLT-10001', 'main', 'demand', '2025-09-01', '[[0,0],[7,0],[14,1],[21,0],[28,0],[35,1],[42,0],[49,0],[56,0],[63,0],[70,0],[77,1],[84,1],[91,9],[98,0],[105,1],[112,1],[119,0],[126,0],[133,0],[140,0],[147,0],[154,3],[161,0],[168,0],[175,1]]');
INSERT INTO public.histories VALUES ('2026-03-02', '968a0e44033a', 'FLT-10004', 'main', 'demand', '2025-09-01', '[[0,0],[7,0],[14,0],[21,0],[28,3],[35,0],[42,5],[49,0],[56,0],[63,5],[70,0],[77,0],[84,2],[91,2],[98,3],[105,0],[112,1],[119,2],[126,0],[133,0],[140,3],[147,0],[154,0],[161,0],[168,0],[175,0]]');
INSERT INTO public.histories VALUES ('2026-03-02', '968a0e44033a', 'FLT-10004', 'north', 'demand', '2025-09-01', '[[0,0],[7,0],[14,0],[21,0],[28,0],[35,0],[42,0],[49,0],[56,0],[63,0],[70,0],[77,0],[84,0],[91,0],[98,2],[105,0],[112,0],[119,0],[126,0],[133,0],[140,0],[147,0],[154,0],[161,0],[168,0],[175,0]]');
INSERT INTO public.histories VALUES ('2026-03-02', '968a0e44033a', 'IRR-10005', 'main', 'demand', '2025-09-01', '[[0,4],[7,0],[14,0],[21,0],[28,7],[35,7],[42,0],[49,1],[56,0],[63,0],[70,0],[77,1],[84,0],[91,0],[98,0],[105,0],[112,0],[119,0],[126,0],[133,1],[140,0],[147,0],[154,0],[161,0],[168,0],[175,0]]');
INSERT INTO public.histories VALUES ('2026-03-02', '968a0e44033a', 'PMP-10007', 'main', 'demand', '2025-09-01', '[[0,0],[7,1],[14,1],[21,0],[28,1],[35,4],[42,0],[49,0],[56,3],[63,0],[70,0],[77,0],[84,3],[91,0],[98,2],[105,7],[112,1],[119,1],[126,4],[133,0],[140,11],[147,5],[154,1],[161,0],[168,0],[175,4]]');
INSERT INTO public.histories VALUES ('2026-03-02', '968a0e44033a', 'VLV-10003', 'main', 'demand', '2025-09-01', '[[0,8],[7,0],[14,0],[21,0],[28,3],[35,3],[42,0],[49,16],[56,2],[63,1],[70,3],[77,4],[84,0],[91,6],[98,0],[105,1],[112,0],[119,6],[126,0],[133,0],[140,0],[147,0],[154,0],[161,2],[168,0],[175,0]]');
INSERT INTO public.histories VALUES ('2026-03-03', '87ffe8afe713', 'T-1001', NULL, 'level', '2025-09-09', '[[0,698],[0,2200],[23,1058],[23,2200],[43,1091],[43,2200],[80,994],[80,2200],[175,0]]');
INSERT INTO public.histories VALUES ('2026-03-03', '87ffe8afe713', 'T-1002', NULL, 'level', '2025-09-30', '[[0,1477],[0,0],[84,1404],[84,0],[153,1334],[153,0],[154,18.897]]');
INSERT INTO public.histories VALUES ('2026-03-03', '87ffe8afe713', 'T-1003', NULL, 'level', '2026-02-27', '[[0,null],[1,456.47],[2,436.26],[3,416.4],[4,396.9]]');
INSERT INTO public.histories VALUES ('2026-03-03', '87ffe8afe713', 'T-1004', NULL, 'level', '2025-09-09', '[[0,284],[0,1200],[59,250],[59,1200],[113,497],[113,1200],[161,492],[161,1200],[175,990.66]]');
INSERT INTO public.histories VALUES ('2026-03-03', '87ffe8afe713', 'BRG-10002', 'main', 'demand', '2025-08-26', '[[0,null],[7,6],[14,9],[21,0],[28,4],[35,0],[42,3],[49,0],[56,0],[63,6],[70,0],[77,3],[84,0],[91,0],[98,0],[105,0],[112,3],[119,3],[126,3],[133,0],[140,5],[147,0],[154,0],[161,11],[168,6],[175,2],[182,8]]');
INSERT INTO public.histories VALUES ('2026-03-03', '87ffe8afe713', 'BRG-10006', 'main', 'demand', '2025-08-26', '[[0,3],[7,0],[14,0],[21,0],[28,0],[35,0],[42,0],[49,0],[56,0],[63,0],[70,3],[77,0],[84,6],[91,0],[98,0],[105,0],[112,5],[119,0],[126,0],[133,6],[140,0],[147,0],[154,0],[161,0],[168,0],[175,0],[182,0]]');
INSERT INTO public.histories VALUES ('2026-03-03', '87ffe8afe713', 'ELC-10008', 'main', 'demand', '2025-08-26', '[[0,1],[7,23],[14,0],[21,5],[28,0],[35,0],[42,2],[49,0],[56,0],[63,0],[70,0],[77,1],[84,0],[91,0],[98,10],[105,0],[112,2],[119,0],[126,0],[133,0],[140,1],[147,5],[154,0],[161,0],[168,0],[175,6],[182,0]]');
INSERT INTO public.histories VALUES ('2026-03-03', '87ffe8afe713', 'FLT-10001', 'main', 'demand', '2025-08-26', '[[0,null],[7,0],[14,0],[21,1],[28,0],[35,1],[42,0],[49,0],[56,0],[63,0],[70,0],[77,0],[84,1],[91,1],[98,9],[105,1],[112,0],[119,1],[126,0],[133,0],[140,0],[147,0],[154,0],[161,3],[168,0],[175,0],[182,1]]');
INSERT INTO public.histories VALUES ('2026-03-03', '87ffe8afe713', 'FLT-10004', 'main', 'demand', '2025-08-26', '[[0,null],[7,0],[14,0],[21,0],[28,3],[35,0],[42,2],[49,3],[56,0],[63,5],[70,0],[77,0],[84,0],[91,4],[98,0],[105,3],[112,0],[119,1],[126,2],[133,0],[140,0],[147,3],[154,0],[161,0],[168,0],[175,0],[182,0]]');
INSERT INTO public.histories VALUES ('2026-03-03', '87ffe8afe713', 'FLT-10004', 'north', 'demand', '2025-08-26', '[[0,0],[7,0],[14,0],[21,0],[28,0],[35,0],[42,0],[49,0],[56,0],[63,0],[70,0],[77,0],[84,0],[91,0],[98,0],[105,2],[112,0],[119,0],[126,0],[133,0],[140,0],[147,0],[154,0],[161,0],[168,0],[175,0],[182,0]]');
INSERT INTO public.histories VALUES ('2026-03-03', '87ffe8afe713', 'IRR-10005', 'main', 'demand', '2025-08-26', '[[0,0],[7,4],[14,0],[21,0],[28,7],[35,0],[42,7],[49,1],[56,0],[63,0],[70,0],[77,0],[84,1],[91,0],[98,0],[105,0],[112,0],[119,0],[126,0],[133,0],[140,1],[147,0],[154,0],[161,0],[168,0],[175,0],[182,0]]');
INSERT INTO public.histories VALUES ('2026-03-03', '87ffe8afe713', 'PMP-10007', 'main', 'demand', '2025-08-26', '[[0,null],[7,0],[14,1],[21,1],[28,1],[35,2],[42,2],[49,0],[56,0],[63,3],[70,0],[77,0],[84,0],[91,3],[98,0],[105,2],[112,8],[119,0],[126,1],[133,4],[140,10],[147,1],[154,5],[161,1],[168,0],[175,1],[182,3]]');
INSERT INTO public.histories VALUES ('2026-03-03', '87ffe8afe713', 'VLV-10003', 'main', 'demand', '2025-08-26', '[[0,0],[7,8],[14,0],[21,0],[28,3],[35,2],[42,1],[49,0],[56,16],[63,2],[70,1],[77,3],[84,4],[91,0],[98,6],[105,0],[112,1],[119,1],[126,5],[133,0],[140,0],[147,0],[154,0],[161,0],[168,2],[175,0],[182,0]]');


--
-- Data for Name: item_details; Type: TABLE DATA; Schema: public; Owner: -
--

INSERT INTO public.item_details VALUES ('2026-03-02', '968a0e44033a', 'BRG-10002', 'Kestrel ball bearing, sealed, 25 mm', 'Bearings', 9.73, NULL, NULL);
INSERT INTO public.item_details VALUES ('2026-03-02', '968a0e44033a', 'BRG-10006', 'Corvo pillow block, 50 mm', 'Bearings', 24.48, NULL, NULL);
INSERT INTO public.item_details VALUES ('2026-03-02', '968a0e44033a', 'ELC-10008', 'Halden relay, two-pole, 12 V', 'Electrical', 4.18, NULL, NULL);
INSERT INTO public.item_details VALUES ('2026-03-02', '968a0e44033a', 'FLT-10001', 'Tamarack hydraulic filter, 5 micron', 'Filters', 27.81, NULL, NULL);
INSERT INTO public.item_details VALUES ('2026-03-02', '968a0e44033a', 'FLT-10004', 'Tamarack fuel filter, 10 micron', 'Filters', 25.85, NULL, NULL);
INSERT INTO public.item_details VALUES ('2026-03-02', '968a0e44033a', 'IRR-10005', 'Marlow foot valve with strainer, 1-1/4 in', 'Irrigation', 12.5, NULL, NULL);
INSERT INTO public.item_details VALUES ('2026-03-02', '968a0e44033a', 'PMP-10007', 'Corvo transfer pump, 24 V', 'Pumps', 261.13, NULL, NULL);
INSERT INTO public.item_details VALUES ('2026-03-02', '968a0e44033a', 'VLV-10003', 'Dunmore ball valve, 1 in', 'Valves', 16.31, NULL, NULL);
INSERT INTO public.item_details VALUES ('2026-03-03', '87ffe8afe713', 'BRG-10002', 'Kestrel ball bearing, sealed, 25 mm', 'Bearings', 9.73, NULL, NULL);
INSERT INTO public.item_details VALUES ('2026-03-03', '87ffe8afe713', 'BRG-10006', 'Corvo pillow block, 50 mm', 'Bearings', 24.48, NULL, NULL);
INSERT INTO public.item_details VALUES ('2026-03-03', '87ffe8afe713', 'ELC-10008', 'Halden relay, two-pole, 12 V', 'Electrical', 4.18, NULL, NULL);
INSERT INTO public.item_details VALUES ('2026-03-03', '87ffe8afe713', 'FLT-10001', 'Tamarack hydraulic filter, 5 micron', 'Filters', 27.81, NULL, NULL);
INSERT INTO public.item_details VALUES ('2026-03-03', '87ffe8afe713', 'FLT-10004', 'Tamarack fuel filter, 10 micron', 'Filters', 25.85, NULL, NULL);
INSERT INTO public.item_details VALUES ('2026-03-03', '87ffe8afe713', 'IRR-10005', 'Marlow foot valve with strainer, 1-1/4 in', 'Irrigation', 12.5, NULL, NULL);
INSERT INTO public.item_details VALUES ('2026-03-03', '87ffe8afe713', 'PMP-10007', 'Corvo transfer pump, 24 V', 'Pumps', 261.13, NULL, NULL);
INSERT INTO public.item_details VALUES ('2026-03-03', '87ffe8afe713', 'VLV-10003', 'Dunmore ball valve, 1 in', 'Valves', 16.31, NULL, NULL);


--
-- Data for Name: model_scores; Type: TABLE DATA; Schema: public; Owner: -
--

INSERT INTO public.model_scores VALUES ('2026-03-02', '968a0e44033a', 'sites without a sensor', NULL, 'changing', 'tick_loss', 0.01884973, false);
INSERT INTO public.model_scores VALUES ('2026-03-02', '968a0e44033a', 'sites without a sensor', NULL, 'settled', 'tick_loss', 0.01881013, true);
INSERT INTO public.model_scores VALUES ('2026-03-02', '968a0e44033a', 'sites without a sensor', NULL, 'restless', 'tick_loss', 0.01890495, false);
INSERT INTO public.model_scores VALUES ('2026-03-02', '968a0e44033a', 'sites with a sensor', NULL, 'changing', 'tick_loss', 0.01298268, false);
INSERT INTO public.model_scores VALUES ('2026-03-02', '968a0e44033a', 'sites with a sensor', NULL, 'settled', 'tick_loss', 0.01246651, true);
INSERT INTO public.model_scores VALUES ('2026-03-02', '968a0e44033a', 'sites with a sensor', NULL, 'restless', 'tick_loss', 0.01546493, false);
INSERT INTO public.model_scores VALUES ('2026-03-02', '968a0e44033a', 'all sites', NULL, 'shared_shocks', 'tick_loss', 0.03127664, true);
INSERT INTO public.model_scores VALUES ('2026-03-02', '968a0e44033a', 'all sites', NULL, 'no_shared_shocks', 'tick_loss', 0.03321547, false);
INSERT INTO public.model_scores VALUES ('2026-03-02', '968a0e44033a', 'BRG-10002', 'main', 'moving_average', 'scaled_squared_error', 0.4733815039420522, false);
INSERT INTO public.model_scores VALUES ('2026-03-02', '968a0e44033a', 'BRG-10002', 'main', 'ses', 'scaled_squared_error', 0.47874250562330756, false);
INSERT INTO public.model_scores VALUES ('2026-03-02', '968a0e44033a', 'BRG-10002', 'main', 'croston', 'scaled_squared_error', 0.4324598883612785, false);
INSERT INTO public.model_scores VALUES ('2026-03-02', '968a0e44033a', 'BRG-10002', 'main', 'sba', 'scaled_squared_error', 0.40968117583437846, false);
INSERT INTO public.model_scores VALUES ('2026-03-02', '968a0e44033a', 'BRG-10002', 'main', 'tsb', 'scaled_squared_error', 0.418494937284776, false);
INSERT INTO public.model_scores VALUES ('2026-03-02', '968a0e44033a', 'BRG-10002', 'main', 'combination', 'scaled_squared_error', 0.42805840249973537, true);
INSERT INTO public.model_scores VALUES ('2026-03-02', '968a0e44033a', 'BRG-10006', 'main', 'moving_average', 'scaled_squared_error', 0.32349900278089444, false);
INSERT INTO public.model_scores VALUES ('2026-03-02', '968a0e44033a', 'BRG-10006', 'main', 'ses', 'scaled_squared_error', 0.26130962775830896, false);
INSERT INTO public.model_scores VALUES ('2026-03-02', '968a0e44033a', 'BRG-10006', 'main', 'croston', 'scaled_squared_error', 0.6120431388677485, false);
INSERT INTO public.model_scores VALUES ('2026-03-02', '968a0e44033a', 'BRG-10006', 'main', 'sba', 'scaled_squared_error', 0.5383851508031513, false);
INSERT INTO public.model_scores VALUES ('2026-03-02', '968a0e44033a', 'BRG-10006', 'main', 'tsb', 'scaled_squared_error', 0.31795465167315073, false);
INSERT INTO public.model_scores VALUES ('2026-03-02', '968a0e44033a', 'BRG-10006', 'main', 'combination', 'scaled_squared_error', 0.2654659778653331, true);
INSERT INTO public.model_scores VALUES ('2026-03-02', '968a0e44033a', 'ELC-10008', 'main', 'moving_average', 'scaled_squared_error', 1.1571053440122552, false);
INSERT INTO public.model_scores VALUES ('2026-03-02', '968a0e44033a', 'ELC-10008', 'main', 'ses', 'scaled_squared_error', 1.1731590842726136, false);
INSERT INTO public.model_scores VALUES ('2026-03-02', '968a0e44033a', 'ELC-10008', 'main', 'croston', 'scaled_squared_error', 5.578274967832528, false);
INSERT INTO public.model_scores VALUES ('2026-03-02', '968a0e44033a', 'ELC-10008', 'main', 'sba', 'scaled_squared_error', 4.996648253763064, false);
INSERT INTO public.model_scores VALUES ('2026-03-02', '968a0e44033a', 'ELC-10008', 'main', 'tsb', 'scaled_squared_error', 4.170222733080265, false);
INSERT INTO public.model_scores VALUES ('2026-03-02', '968a0e44033a', 'ELC-10008', 'main', 'combination', 'scaled_squared_error', 1.2731503307379282, true);
INSERT INTO public.model_scores VALUES ('2026-03-02', '968a0e44033a', 'FLT-10001', 'main', 'moving_average', 'scaled_squared_error', 0.20983424346472496, false);
INSERT INTO public.model_scores VALUES ('2026-03-02', '968a0e44033a', 'FLT-10001', 'main', 'ses', 'scaled_squared_error', 0.8305775910337875, false);
INSERT INTO public.model_scores VALUES ('2026-03-02', '968a0e44033a', 'FLT-10001', 'main', 'croston', 'scaled_squared_error', 0.15149498896749114, false);
INSERT INTO public.model_scores VALUES ('2026-03-02', '968a0e44033a', 'FLT-10001', 'main', 'sba', 'scaled_squared_error', 0.15441986600321683, false);
INSERT INTO public.model_scores VALUES ('2026-03-02', '968a0e44033a', 'FLT-10001', 'main', 'tsb', 'scaled_squared_error', 0.19346715657900337, false);
INSERT INTO public.model_scores VALUES ('2026-03-02', '968a0e44033a', 'FLT-10001', 'main', 'combination', 'scaled_squared_error', 0.18184882861577795, true);
INSERT INTO public.model_scores VALUES ('2026-03-02', '968a0e44033a', 'FLT-10004', 'main', 'moving_average', 'scaled_squared_error', 0.2822531748923764, false);
INSERT INTO public.model_scores VALUES ('2026-03-02', '968a0e44033a', 'FLT-10004', 'main', 'ses', 'scaled_squared_error', 0.2537239716889735, false);
INSERT INTO public.model_scores VALUES ('2026-03-02', '968a0e44033a', 'FLT-10004', 'main', 'croston', 'scaled_squared_error', 0.22720111941201546, false);
INSERT INTO public.model_scores VALUES ('2026-03-02', '968a0e44033a', 'FLT-10004', 'main', 'sba', 'scaled_squared_error', 0.22783318711289943, false);
INSERT INTO public.model_scores VALUES ('2026-03-02', '968a0e44033a', 'FLT-10004', 'main', 'tsb', 'scaled_squared_error', 0.29864041130260505, false);
INSERT INTO public.model_scores VALUES ('2026-03-02', '968a0e44033a', 'FLT-10004', 'main', 'combination', 'scaled_squared_error', 0.24958499877435514, true);
INSERT INTO public.model_scores VALUES ('2026-03-02', '968a0e44033a', 'FLT-10004', 'north', 'moving_average', 'scaled_squared_error', 0.22801587301587298, false);
INSERT INTO public.model_scores VALUES ('2026-03-02', '968a0e44033a', 'FLT-10004', 'north', 'ses', 'scaled_squared_error', 0.17975941782810506, false);
INSERT INTO public.model_scores VALUES ('2026-03-02', '968a0e44033a', 'FLT-10004', 'north', 'croston', 'scaled_squared_error', 0.19941587301587302, false);
INSERT INTO public.model_scores VALUES ('2026-03-02', '968a0e44033a', 'FLT-10004', 'north', 'sba', 'scaled_squared_error', 0.19445853968253968, false);
INSERT INTO public.model_scores VALUES ('2026-03-02', '968a0e44033a', 'FLT-10004', 'north', 'tsb', 'scaled_squared_error', 0.19791794573842353, false);
INSERT INTO public.model_scores VALUES ('2026-03-02', '968a0e44033a', 'FLT-10004', 'north', 'combination', 'scaled_squared_error', 0.19504483804515446, true);
INSERT INTO public.model_scores VALUES ('2026-03-02', '968a0e44033a', 'IRR-10005', 'main', 'moving_average', 'scaled_squared_error', 0.864777647579115, false);
INSERT INTO public.model_scores VALUES ('2026-03-02', '968a0e44033a', 'IRR-10005', 'main', 'ses', 'scaled_squared_error', 0.9150089770376727, false);
INSERT INTO public.model_scores VALUES ('2026-03-02', '968a0e44033a', 'IRR-10005', 'main', 'croston', 'scaled_squared_error', 1.350829325631286, false);
INSERT INTO public.model_scores VALUES ('2026-03-02', '968a0e44033a', 'IRR-10005', 'main', 'sba', 'scaled_squared_error', 1.2311501884829479, false);
INSERT INTO public.model_scores VALUES ('2026-03-02', '968a0e44033a', 'IRR-10005', 'main', 'tsb', 'scaled_squared_error', 1.0034601095486932, false);
INSERT INTO public.model_scores VALUES ('2026-03-02', '968a0e44033a', 'IRR-10005', 'main', 'combination', 'scaled_squared_error', 0.8837784722670886, true);
INSERT INTO public.model_scores VALUES ('2026-03-02', '968a0e44033a', 'PMP-10007', 'main', 'moving_average', 'scaled_squared_error', 0.27179694994975656, false);
INSERT INTO public.model_scores VALUES ('2026-03-02', '968a0e44033a', 'PMP-10007', 'main', 'ses', 'scaled_squared_error', 0.3169406667009918, false);
INSERT INTO public.model_scores VALUES ('2026-03-02', '968a0e44033a', 'PMP-10007', 'main', 'croston', 'scaled_squared_error', 0.31588653863409966, false);
INSERT INTO public.model_scores VALUES ('2026-03-02', '968a0e44033a', 'PMP-10007', 'main', 'sba', 'scaled_squared_error', 0.3258870436476515, false);
INSERT INTO public.model_scores VALUES ('2026-03-02', '968a0e44033a', 'PMP-10007', 'main', 'tsb', 'scaled_squared_error', 0.3588447774959873, false);
INSERT INTO public.model_scores VALUES ('2026-03-02', '968a0e44033a', 'PMP-10007', 'main', 'combination', 'scaled_squared_error', 0.2955840379513887, true);
INSERT INTO public.model_scores VALUES ('2026-03-02', '968a0e44033a', 'VLV-10003', 'main', 'moving_average', 'scaled_squared_error', 0.4005172873210598, false);
INSERT INTO public.model_scores VALUES ('2026-03-02', '968a0e44033a', 'VLV-10003', 'main', 'ses', 'scaled_squared_error', 0.4280057394904834, false);
INSERT INTO public.model_scores VALUES ('2026-03-02', '968a0e44033a', 'VLV-10003', 'main', 'croston', 'scaled_squared_error', 0.8511977712347778, false);
INSERT INTO public.model_scores VALUES ('2026-03-02', '968a0e44033a', 'VLV-10003', 'main', 'sba', 'scaled_squared_error', 0.7510351123853024, false);
INSERT INTO public.model_scores VALUES ('2026-03-02', '968a0e44033a', 'VLV-10003', 'main', 'tsb', 'scaled_squared_error', 0.6448709749008432, false);
INSERT INTO public.model_scores VALUES ('2026-03-02', '968a0e44033a', 'VLV-10003', 'main', 'combination', 'scaled_squared_error', 0.4192926916637451, true);
INSERT INTO public.model_scores VALUES ('2026-03-03', '87ffe8afe713', 'sites without a sensor', NULL, 'changing', 'tick_loss', 0.0195129, false);
INSERT INTO public.model_scores VALUES ('2026-03-03', '87ffe8afe713', 'sites without a sensor', NULL, 'settled', 'tick_loss', 0.02071604, false);
INSERT INTO public.model_scores VALUES ('2026-03-03', '87ffe8afe713', 'sites without a sensor', NULL, 'restless', 'tick_loss', 0.0193483, true);
INSERT INTO public.model_scores VALUES ('2026-03-03', '87ffe8afe713', 'sites with a sensor', NULL, 'changing', 'tick_loss', 0.01332778, false);
INSERT INTO public.model_scores VALUES ('2026-03-03', '87ffe8afe713', 'sites with a sensor', NULL, 'settled', 'tick_loss', 0.01291993, true);
INSERT INTO public.model_scores VALUES ('2026-03-03', '87ffe8afe713', 'sites with a sensor', NULL, 'restless', 'tick_loss', 0.01561259, false);
INSERT INTO public.model_scores VALUES ('2026-03-03', '87ffe8afe713', 'all sites', NULL, 'shared_shocks', 'tick_loss', 0.032268229999999995, true);
INSERT INTO public.model_scores VALUES ('2026-03-03', '87ffe8afe713', 'all sites', NULL, 'no_shared_shocks', 'tick_loss', 0.03294058, false);
INSERT INTO public.model_scores VALUES ('2026-03-03', '87ffe8afe713', 'BRG-10002', 'main', 'moving_average', 'scaled_squared_error', 0.4697636226916697, false);
INSERT INTO public.model_scores VALUES ('2026-03-03', '87ffe8afe713', 'BRG-10002', 'main', 'ses', 'scaled_squared_error', 0.43512610780230054, false);
INSERT INTO public.model_scores VALUES ('2026-03-03', '87ffe8afe713', 'BRG-10002', 'main', 'croston', 'scaled_squared_error', 0.5472904086433004, false);
INSERT INTO public.model_scores VALUES ('2026-03-03', '87ffe8afe713', 'BRG-10002', 'main', 'sba', 'scaled_squared_error', 0.5059442494706942, false);
INSERT INTO public.model_scores VALUES ('2026-03-03', '87ffe8afe713', 'BRG-10002', 'main', 'tsb', 'scaled_squared_error', 0.4958193737621039, false);
INSERT INTO public.model_scores VALUES ('2026-03-03', '87ffe8afe713', 'BRG-10002', 'main', 'combination', 'scaled_squared_error', 0.4557924213477037, true);
INSERT INTO public.model_scores VALUES ('2026-03-03', '87ffe8afe713', 'BRG-10006', 'main', 'moving_average', 'scaled_squared_error', 0.3393144100041687, false);
INSERT INTO public.model_scores VALUES ('2026-03-03', '87ffe8afe713', 'BRG-10006', 'main', 'ses', 'scaled_squared_error', 0.2707136789469097, false);
INSERT INTO public.model_scores VALUES ('2026-03-03', '87ffe8afe713', 'BRG-10006', 'main', 'croston', 'scaled_squared_error', 0.6756534716276323, false);
INSERT INTO public.model_scores VALUES ('2026-03-03', '87ffe8afe713', 'BRG-10006', 'main', 'sba', 'scaled_squared_error', 0.59665494145941, false);
INSERT INTO public.model_scores VALUES ('2026-03-03', '87ffe8afe713', 'BRG-10006', 'main', 'tsb', 'scaled_squared_error', 0.3481044059453503, false);
INSERT INTO public.model_scores VALUES ('2026-03-03', '87ffe8afe713', 'BRG-10006', 'main', 'combination', 'scaled_squared_error', 0.28048992860266003, true);
INSERT INTO public.model_scores VALUES ('2026-03-03', '87ffe8afe713', 'ELC-10008', 'main', 'moving_average', 'scaled_squared_error', 0.5550214062502588, false);
INSERT INTO public.model_scores VALUES ('2026-03-03', '87ffe8afe713', 'ELC-10008', 'main', 'ses', 'scaled_squared_error', 0.5667052361877986, false);
INSERT INTO public.model_scores VALUES ('2026-03-03', '87ffe8afe713', 'ELC-10008', 'main', 'croston', 'scaled_squared_error', 0.20873018226385595, false);
INSERT INTO public.model_scores VALUES ('2026-03-03', '87ffe8afe713', 'ELC-10008', 'main', 'sba', 'scaled_squared_error', 0.20075475007885546, false);
INSERT INTO public.model_scores VALUES ('2026-03-03', '87ffe8afe713', 'ELC-10008', 'main', 'tsb', 'scaled_squared_error', 0.19301906984655004, false);
INSERT INTO public.model_scores VALUES ('2026-03-03', '87ffe8afe713', 'ELC-10008', 'main', 'combination', 'scaled_squared_error', 0.21106793540927038, true);
INSERT INTO public.model_scores VALUES ('2026-03-03', '87ffe8afe713', 'FLT-10001', 'main', 'moving_average', 'scaled_squared_error', 0.21749973660356126, false);
INSERT INTO public.model_scores VALUES ('2026-03-03', '87ffe8afe713', 'FLT-10001', 'main', 'ses', 'scaled_squared_error', 0.8385859658937526, false);
INSERT INTO public.model_scores VALUES ('2026-03-03', '87ffe8afe713', 'FLT-10001', 'main', 'croston', 'scaled_squared_error', 0.15567723937552078, false);
INSERT INTO public.model_scores VALUES ('2026-03-03', '87ffe8afe713', 'FLT-10001', 'main', 'sba', 'scaled_squared_error', 0.15855253124109786, false);
INSERT INTO public.model_scores VALUES ('2026-03-03', '87ffe8afe713', 'FLT-10001', 'main', 'tsb', 'scaled_squared_error', 0.20177417803215567, false);
INSERT INTO public.model_scores VALUES ('2026-03-03', '87ffe8afe713', 'FLT-10001', 'main', 'combination', 'scaled_squared_error', 0.17976803722923623, true);
INSERT INTO public.model_scores VALUES ('2026-03-03', '87ffe8afe713', 'FLT-10004', 'main', 'moving_average', 'scaled_squared_error', 0.24933599232219997, false);
INSERT INTO public.model_scores VALUES ('2026-03-03', '87ffe8afe713', 'FLT-10004', 'main', 'ses', 'scaled_squared_error', 0.24339514805335088, false);
INSERT INTO public.model_scores VALUES ('2026-03-03', '87ffe8afe713', 'FLT-10004', 'main', 'croston', 'scaled_squared_error', 0.2103731066957376, false);
INSERT INTO public.model_scores VALUES ('2026-03-03', '87ffe8afe713', 'FLT-10004', 'main', 'sba', 'scaled_squared_error', 0.20800074012071035, false);
INSERT INTO public.model_scores VALUES ('2026-03-03', '87ffe8afe713', 'FLT-10004', 'main', 'tsb', 'scaled_squared_error', 0.26113854751840715, false);
INSERT INTO public.model_scores VALUES ('2026-03-03', '87ffe8afe713', 'FLT-10004', 'main', 'combination', 'scaled_squared_error', 0.23087751419201027, true);
INSERT INTO public.model_scores VALUES ('2026-03-03', '87ffe8afe713', 'FLT-10004', 'north', 'moving_average', 'scaled_squared_error', 0.22767857142857137, false);
INSERT INTO public.model_scores VALUES ('2026-03-03', '87ffe8afe713', 'FLT-10004', 'north', 'ses', 'scaled_squared_error', 0.1764330671743364, false);
INSERT INTO public.model_scores VALUES ('2026-03-03', '87ffe8afe713', 'FLT-10004', 'north', 'croston', 'scaled_squared_error', 0.19297304258241754, false);
INSERT INTO public.model_scores VALUES ('2026-03-03', '87ffe8afe713', 'FLT-10004', 'north', 'sba', 'scaled_squared_error', 0.18862245664491756, false);
INSERT INTO public.model_scores VALUES ('2026-03-03', '87ffe8afe713', 'FLT-10004', 'north', 'tsb', 'scaled_squared_error', 0.1976251677121832, false);
INSERT INTO public.model_scores VALUES ('2026-03-03', '87ffe8afe713', 'FLT-10004', 'north', 'combination', 'scaled_squared_error', 0.1926482113928628, true);
INSERT INTO public.model_scores VALUES ('2026-03-03', '87ffe8afe713', 'IRR-10005', 'main', 'moving_average', 'scaled_squared_error', 0.4939594360688892, false);
INSERT INTO public.model_scores VALUES ('2026-03-03', '87ffe8afe713', 'IRR-10005', 'main', 'ses', 'scaled_squared_error', 0.5474104209482588, false);
INSERT INTO public.model_scores VALUES ('2026-03-03', '87ffe8afe713', 'IRR-10005', 'main', 'croston', 'scaled_squared_error', 0.6214949006228576, false);
INSERT INTO public.model_scores VALUES ('2026-03-03', '87ffe8afe713', 'IRR-10005', 'main', 'sba', 'scaled_squared_error', 0.5821851486599292, false);
INSERT INTO public.model_scores VALUES ('2026-03-03', '87ffe8afe713', 'IRR-10005', 'main', 'tsb', 'scaled_squared_error', 0.4885554130310998, false);
INSERT INTO public.model_scores VALUES ('2026-03-03', '87ffe8afe713', 'IRR-10005', 'main', 'combination', 'scaled_squared_error', 0.47211965843888815, true);
INSERT INTO public.model_scores VALUES ('2026-03-03', '87ffe8afe713', 'PMP-10007', 'main', 'moving_average', 'scaled_squared_error', 0.27171720271246413, false);
INSERT INTO public.model_scores VALUES ('2026-03-03', '87ffe8afe713', 'PMP-10007', 'main', 'ses', 'scaled_squared_error', 0.31904119539365555, false);
INSERT INTO public.model_scores VALUES ('2026-03-03', '87ffe8afe713', 'PMP-10007', 'main', 'croston', 'scaled_squared_error', 0.3079767537395705, false);
INSERT INTO public.model_scores VALUES ('2026-03-03', '87ffe8afe713', 'PMP-10007', 'main', 'sba', 'scaled_squared_error', 0.31794770059008265, false);
INSERT INTO public.model_scores VALUES ('2026-03-03', '87ffe8afe713', 'PMP-10007', 'main', 'tsb', 'scaled_squared_error', 0.35393365159366924, false);
INSERT INTO public.model_scores VALUES ('2026-03-03', '87ffe8afe713', 'PMP-10007', 'main', 'combination', 'scaled_squared_error', 0.29911367266822897, true);
INSERT INTO public.model_scores VALUES ('2026-03-03', '87ffe8afe713', 'VLV-10003', 'main', 'moving_average', 'scaled_squared_error', 0.2710153043012672, false);
INSERT INTO public.model_scores VALUES ('2026-03-03', '87ffe8afe713', 'VLV-10003', 'main', 'ses', 'scaled_squared_error', 0.2841470967382452, false);
INSERT INTO public.model_scores VALUES ('2026-03-03', '87ffe8afe713', 'VLV-10003', 'main', 'croston', 'scaled_squared_error', 0.3231980828803175, false);
INSERT INTO public.model_scores VALUES ('2026-03-03', '87ffe8afe713', 'VLV-10003', 'main', 'sba', 'scaled_squared_error', 0.29507486678227035, false);
INSERT INTO public.model_scores VALUES ('2026-03-03', '87ffe8afe713', 'VLV-10003', 'main', 'tsb', 'scaled_squared_error', 0.26714484476805594, false);
INSERT INTO public.model_scores VALUES ('2026-03-03', '87ffe8afe713', 'VLV-10003', 'main', 'combination', 'scaled_squared_error', 0.25777163024388244, true);


--
-- Data for Name: open_orders; Type: TABLE DATA; Schema: public; Owner: -
--

INSERT INTO public.open_orders VALUES ('2026-03-02', '968a0e44033a', 'PO-224004', 'ELC-10008', 'main', 'V-103', '2026-02-25', '2026-03-11', 32, 'open');
INSERT INTO public.open_orders VALUES ('2026-03-03', '87ffe8afe713', 'PO-224004', 'ELC-10008', 'main', 'V-103', '2026-02-25', '2026-03-11', 32, 'open');


--
-- Data for Name: planning_version; Type: TABLE DATA; Schema: public; Owner: -
--

INSERT INTO public.planning_version VALUES ('0001');


--
-- Data for Name: planning_views; Type: TABLE DATA; Schema: public; Owner: -
--

INSERT INTO public.planning_views VALUES ('current_reorder_points', 'SELECT * FROM reorder_points WHERE as_of = (SELECT max(as_of) FROM plans)');
INSERT INTO public.planning_views VALUES ('current_purchase_recommendations', 'SELECT * FROM purchase_recommendations WHERE as_of = (SELECT max(as_of) FROM plans)');
INSERT INTO public.planning_views VALUES ('current_open_orders', 'SELECT * FROM open_orders WHERE as_of = (SELECT max(as_of) FROM plans)');
INSERT INTO public.planning_views VALUES ('current_forecasts', 'SELECT * FROM forecasts WHERE as_of = (SELECT max(as_of) FROM plans)');
INSERT INTO public.planning_views VALUES ('current_visit_recommendations', 'SELECT * FROM visit_recommendations WHERE as_of = (SELECT max(as_of) FROM plans)');
INSERT INTO public.planning_views VALUES ('current_model_scores', 'SELECT * FROM model_scores WHERE as_of = (SELECT max(as_of) FROM plans)');
INSERT INTO public.planning_views VALUES ('current_histories', 'SELECT * FROM histories WHERE as_of = (SELECT max(as_of) FROM plans)');
INSERT INTO public.planning_views VALUES ('current_alerts', 'SELECT * FROM alerts WHERE as_of = (SELECT max(as_of) FROM plans)');
INSERT INTO public.planning_views VALUES ('current_data_issues', 'SELECT * FROM data_issues WHERE as_of = (SELECT max(as_of) FROM plans)');
INSERT INTO public.planning_views VALUES ('current_item_details', 'SELECT * FROM item_details WHERE as_of = (SELECT max(as_of) FROM plans)');
INSERT INTO public.planning_views VALUES ('current_supplier_details', 'SELECT * FROM supplier_details WHERE as_of = (SELECT max(as_of) FROM plans)');
INSERT INTO public.planning_views VALUES ('current_site_details', 'SELECT * FROM site_details WHERE as_of = (SELECT max(as_of) FROM plans)');
INSERT INTO public.planning_views VALUES ('excess_stock', '-- Dead stock (no demand for a year, or ever) and excess stock (more than the order-up-to level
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
INSERT INTO public.planning_views VALUES ('orders_by_supplier', '-- What to order and to chase in the current plan, by supplier, the most urgent first.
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
INSERT INTO public.planning_views VALUES ('plan_changes', '-- What changed since the plan before the current one: orders that are new, dropped or of another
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
INSERT INTO public.planning_views VALUES ('stock_at_risk', '-- Items that owe customers, and live items that are likelier to run short over their cover than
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
INSERT INTO public.planning_views VALUES ('supplier_lead_times', '-- Each supplier''s quoted lead time beside the one learned from its receipts, as means over the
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
INSERT INTO public.planning_views VALUES ('visits_this_week', '-- The visits of the seven days that start with the current plan''s date, by day and urgency.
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
WHERE visit.visit_on < visit.as_of + 7
ORDER BY visit.visit_on, visit.priority');


--
-- Data for Name: plans; Type: TABLE DATA; Schema: public; Owner: -
--

INSERT INTO public.plans VALUES ('2026-03-02', '968a0e44033a', '2026-12-23 18:19:03.49465+00', '{"rows.items": 8.0, "rows.suppliers": 4.0, "rows.item_suppliers": 10.0, "rows.demand": 99.0, "rows.stock": 135.0, "rows.purchase_orders": 16.0, "rows.receipts": 15.0, "rows.overrides": 1.0, "rows.sites": 4.0, "rows.visits": 14.0, "rows.readings": 3.0, "rows.weather": 728.0, "rows.exclusions": 0.0, "age.visits": 13.0, "age.readings": 1.0, "faulty.demand": 1.0, "age.demand": 4.0, "spend": 0.0}', false);
INSERT INTO public.plans VALUES ('2026-03-03', '87ffe8afe713', '2026-12-23 18:19:05.44702+00', '{"rows.items": 8.0, "rows.suppliers": 4.0, "rows.item_suppliers": 10.0, "rows.demand": 100.0, "rows.stock": 135.0, "rows.purchase_orders": 16.0, "rows.receipts": 15.0, "rows.overrides": 1.0, "rows.sites": 4.0, "rows.visits": 15.0, "rows.readings": 3.0, "rows.weather": 732.0, "rows.exclusions": 0.0, "age.visits": 1.0, "age.readings": 2.0, "faulty.demand": 1.0, "age.demand": 1.0, "spend": 778.4}', false);


--
-- Data for Name: purchase_recommendations; Type: TABLE DATA; Schema: public; Owner: -
--

INSERT INTO public.purchase_recommendations VALUES ('2026-03-03', '87ffe8afe713', 'BRG-10002', 'main', 'V-101', 'order', 80, 80, 8, 'box', 778.4, '2026-03-03', '2026-03-12', 0.11488132354237135, 1, 'Order 80 (8 boxes): 14 in stock and on order, against 19 needed for 16 days at 95%; tops up to 94.', NULL, 6.3098858932834485, 10, 10);


--
-- Data for Name: reorder_points; Type: TABLE DATA; Schema: public; Owner: -
--

INSERT INTO public.reorder_points VALUES ('2026-03-02', '968a0e44033a', 'BRG-10002', 'main', 'intermittent', 'combination', 'negative_binomial', 0.95, 9.2, 16.2, 5.980522542552388, 10.019477457447612, 16, 83, 22, 0, 22, 0, 22, '2026-02-28', 0.014880849740265725, 0.37261822695030455, 7, 9.73, 3.233263928243217, 0, 'active', NULL, 16, 83, 'V-101', 10, 12, 2);
INSERT INTO public.reorder_points VALUES ('2026-03-02', '968a0e44033a', 'BRG-10006', 'main', 'intermittent', 'combination', 'negative_binomial', 0.95, 42.05, 49.05, 6.4533870962727375, 13.546612903727262, 20, 20, 25, 0, 25, 0, 25, '2026-02-28', 0.02247344016220123, 0.13156752489852677, 49, 24.48, 2.1036453908861183, 0, 'active', NULL, 20, 20, 'V-102', 30, 49, 2);
INSERT INTO public.reorder_points VALUES ('2026-03-02', '968a0e44033a', 'ELC-10008', 'main', 'lumpy', 'combination', 'negative_binomial', 0.95, 13.75, 20.75, 8.44744592249921, 35.55255407750079, 44, 44, 24, 32, 56, 0, 24, '2026-02-28', 0.033614090454913224, 0.4032193757756186, 7, 4.18, 9.91677094071883, 0, 'active', 'set by M. Chen until 2026-05-15 (New maintenance contract)', 44, 44, 'V-103', 14, 16, 1);
INSERT INTO public.reorder_points VALUES ('2026-03-02', '968a0e44033a', 'FLT-10001', 'main', 'lumpy', 'combination', 'negative_binomial', 0.98, 40.85, 47.85, 3.673031255659353, 19.326968744340647, 23, 23, 25, 0, 25, 0, 25, '2026-02-28', 0.015184939763778684, 0.07676136375463642, -0, 27.81, 1.8956030046571712, 0, 'active', NULL, 23, 23, 'V-102', 30, 50, 1);
INSERT INTO public.reorder_points VALUES ('2026-03-02', '968a0e44033a', 'FLT-10004', 'main', 'intermittent', 'combination', 'negative_binomial', 0.95, 41.05, 48.05, 5.7968528046840575, 10.203147195315942, 16, 16, 22, 0, 22, 0, 22, '2026-02-28', 0.0153557074813973, 0.12064209791225926, 35, 25.85, 1.689360612181269, 0, 'active', NULL, 16, 16, 'V-102', 30, 47, 3);
INSERT INTO public.reorder_points VALUES ('2026-03-02', '968a0e44033a', 'FLT-10004', 'north', 'intermittent', 'combination', 'negative_binomial', 0.95, 41.05, 48.05, 0.6434647956617269, 2.356535204338273, 3, 3, 9, 0, 9, 0, 9, '2026-02-28', 0.0019491416914791562, 0.013391567027299208, 77, 25.85, 0.4088395226780921, 0, 'active', NULL, 3, 3, 'V-102', 30, 47, 3);
INSERT INTO public.reorder_points VALUES ('2026-03-02', '968a0e44033a', 'IRR-10005', 'main', 'lumpy', 'combination', 'negative_binomial', 0.95, 8.95, 15.95, 0.7285357876081371, 3.271464212391863, 4, 21, 17, 0, 17, 0, 17, '2026-02-28', 0.009767162410862127, 0.045964403003667956, 42, 12.5, 2.2076901518208394, 0, 'active', NULL, 4, 21, 'V-101', 10, 12, 1);
INSERT INTO public.reorder_points VALUES ('2026-03-02', '968a0e44033a', 'PMP-10007', 'main', 'lumpy', 'combination', 'negative_binomial', 0.95, 12.65, 19.65, 6.675081784305595, 10.324918215694405, 17, 27, 20, 0, 20, 0, 20, '2026-02-28', 0.020776690260157896, 0.3354312454424923, -0, 261.13, 2.7822485557358156, 0, 'active', NULL, 17, 27, 'V-104', 14, 14, 3);
INSERT INTO public.reorder_points VALUES ('2026-03-02', '968a0e44033a', 'VLV-10003', 'main', 'lumpy', 'combination', 'negative_binomial', 0.95, 13.8, 20.8, 4.452627707996179, 14.547372292003821, 19, 19, 30, 0, 30, 0, 30, '2026-02-28', 0.018139714006747604, 0.21406863980750854, 14, 16.31, 3.9984956953022928, 0, 'active', NULL, 19, 19, 'V-103', 14, 17, 2);
INSERT INTO public.reorder_points VALUES ('2026-03-03', '87ffe8afe713', 'BRG-10002', 'main', 'intermittent', 'combination', 'negative_binomial', 0.95, 9.2, 16.2, 7.350798046470215, 11.649201953529785, 19, 94, 14, 0, 14, 0, 22, '2026-02-28', 0.11488132354237135, 0.4579936477551536, -0, 9.73, 3.534822021448158, 0, 'active', NULL, 19, 94, 'V-101', 10, 12, 2);
INSERT INTO public.reorder_points VALUES ('2026-03-03', '87ffe8afe713', 'BRG-10006', 'main', 'intermittent', 'combination', 'negative_binomial', 0.95, 42.05, 49.05, 6.2322405853139955, 12.767759414686005, 19, 19, 25, 0, 25, 0, 25, '2026-02-28', 0.021235426872198017, 0.12705893140293573, 49, 24.48, 2.065223031668552, 0, 'active', NULL, 19, 19, 'V-102', 30, 49, 2);
INSERT INTO public.reorder_points VALUES ('2026-03-03', '87ffe8afe713', 'ELC-10008', 'main', 'lumpy', 'combination', 'negative_binomial', 0.95, 13.75, 20.75, 6.831550457140193, 27.168449542859808, 34, 34, 24, 32, 56, 0, 24, '2026-02-28', 0.020009414035889374, 0.32608832730979437, 7, 4.18, 7.691601875539883, 0, 'active', 'set by M. Chen until 2026-05-15 (New maintenance contract)', 34, 34, 'V-103', 14, 16, 1);
INSERT INTO public.reorder_points VALUES ('2026-03-03', '87ffe8afe713', 'FLT-10001', 'main', 'lumpy', 'combination', 'negative_binomial', 0.98, 40.85, 47.85, 3.737806212690208, 19.26219378730979, 23, 23, 25, 0, 25, 0, 25, '2026-02-28', 0.014805800217994602, 0.0781150723655216, -0, 27.81, 1.8853683354237005, 0, 'active', NULL, 23, 23, 'V-102', 30, 50, 1);
INSERT INTO public.reorder_points VALUES ('2026-03-03', '87ffe8afe713', 'FLT-10004', 'main', 'intermittent', 'combination', 'negative_binomial', 0.95, 41.05, 48.05, 5.915186015735818, 10.084813984264182, 16, 16, 22, 0, 22, 0, 22, '2026-02-28', 0.012734420800865318, 0.12310480781968401, 35, 25.85, 1.6297859630130498, 0, 'active', NULL, 16, 16, 'V-102', 30, 47, 3);
INSERT INTO public.reorder_points VALUES ('2026-03-03', '87ffe8afe713', 'FLT-10004', 'north', 'intermittent', 'combination', 'negative_binomial', 0.95, 41.05, 48.05, 0.6376920536351733, 2.362307946364827, 3, 3, 9, 0, 9, 0, 9, '2026-02-28', 0.0017487096453301534, 0.013271426714571764, 77, 25.85, 0.40051043385914115, 0, 'active', NULL, 3, 3, 'V-102', 30, 47, 3);
INSERT INTO public.reorder_points VALUES ('2026-03-03', '87ffe8afe713', 'IRR-10005', 'main', 'lumpy', 'combination', 'negative_binomial', 0.95, 8.95, 15.95, 1.287721901287897, 5.712278098712103, 7, 35, 17, 0, 17, 0, 17, '2026-02-28', 0.00930594741050221, 0.08124428399292727, 42, 12.5, 2.095307717348152, 0, 'active', NULL, 7, 35, 'V-101', 10, 12, 1);
INSERT INTO public.reorder_points VALUES ('2026-03-03', '87ffe8afe713', 'PMP-10007', 'main', 'lumpy', 'combination', 'negative_binomial', 0.95, 12.65, 19.65, 6.193536911578169, 9.80646308842183, 16, 26, 20, 0, 20, 0, 20, '2026-02-28', 0.016363557065130867, 0.3112330106320687, -0, 261.13, 2.651984371752948, 0, 'active', NULL, 16, 26, 'V-104', 14, 14, 3);
INSERT INTO public.reorder_points VALUES ('2026-03-03', '87ffe8afe713', 'VLV-10003', 'main', 'lumpy', 'combination', 'negative_binomial', 0.95, 13.8, 20.8, 4.7793510612627745, 14.220648938737225, 19, 19, 30, 0, 30, 0, 30, '2026-02-28', 0.01470486763183267, 0.22977649332994113, 14, 16.31, 3.7684697259350264, 0, 'active', NULL, 19, 19, 'V-103', 14, 17, 2);


--
-- Data for Name: runs; Type: TABLE DATA; Schema: public; Owner: -
--

INSERT INTO public.runs VALUES ('2026-03-02', '968a0e44033a', 'published', '2026-12-23 18:19:01.80057+00', '2026-12-23 18:19:03.495994+00', '0.1.0', '{"timezone":"UTC","source":"sqlite:///erp.db","warehouse":"postgresql:///warehouse","queries":null,"expectations":null,"snapshots":"snapshots","reports":"reports","shards":null,"input":{"columns":{},"statuses":{},"date_order":null,"decimal_mark":null,"encoding":null},"forecasting":{"fitting":"auto","smoothing_weight":0.1,"moving_average_periods":12,"history_periods":null,"cap_freaks":true,"seasons":true,"candidates":["moving_average","ses","croston","sba","tsb"],"selection":"combine","selection_measure":"error","drift":"correct"},"purchasing":{"period":"week","review_days":7,"service_level":0.95,"service_measure":"cycle","shortage":"backorder","model":"auto","policy":"auto","holding_rate":0.25,"overdue_days":90,"budget":null},"tanks":{"service_level":0.95,"lead_time_days":1,"method":"auto","sensor_model":"sba","same_day_tickets":"sum","country":null},"guards":{"stale":"warn","stale_days":7,"shrunk":"stop","shrunk_share":0.5,"set_aside":"stop","set_aside_share":0.25,"spend":"warn","spend_factor":3.0},"retention":{"detail_days":14,"snapshot_days":7}}', '9 reorder points, 0 purchase lines, 4 visit dates, 3 alerts, 2 data issues.');
INSERT INTO public.runs VALUES ('2026-03-03', '87ffe8afe713', 'published', '2026-12-23 18:19:03.667071+00', '2026-12-23 18:19:05.448263+00', '0.1.0', '{"timezone":"UTC","source":"sqlite:///erp.db","warehouse":"postgresql:///warehouse","queries":null,"expectations":null,"snapshots":"snapshots","reports":"reports","shards":null,"input":{"columns":{},"statuses":{},"date_order":null,"decimal_mark":null,"encoding":null},"forecasting":{"fitting":"auto","smoothing_weight":0.1,"moving_average_periods":12,"history_periods":null,"cap_freaks":true,"seasons":true,"candidates":["moving_average","ses","croston","sba","tsb"],"selection":"combine","selection_measure":"error","drift":"correct"},"purchasing":{"period":"week","review_days":7,"service_level":0.95,"service_measure":"cycle","shortage":"backorder","model":"auto","policy":"auto","holding_rate":0.25,"overdue_days":90,"budget":null},"tanks":{"service_level":0.95,"lead_time_days":1,"method":"auto","sensor_model":"sba","same_day_tickets":"sum","country":null},"guards":{"stale":"warn","stale_days":7,"shrunk":"stop","shrunk_share":0.5,"set_aside":"stop","set_aside_share":0.25,"spend":"warn","spend_factor":3.0},"retention":{"detail_days":14,"snapshot_days":7}}', '9 reorder points, 1 purchase lines, 4 visit dates, 3 alerts, 2 data issues.');


--
-- Data for Name: site_details; Type: TABLE DATA; Schema: public; Owner: -
--

INSERT INTO public.site_details VALUES ('2026-03-02', '968a0e44033a', 'T-1001', 'Nguyen Farms, 949 Maple Ave', 'L', 'Valley', 2200, 220);
INSERT INTO public.site_details VALUES ('2026-03-02', '968a0e44033a', 'T-1002', 'Thibault Auto Service, 356 Ridge Rd', 'L', 'East', 2200, 110);
INSERT INTO public.site_details VALUES ('2026-03-02', '968a0e44033a', 'T-1003', 'Hayes Transport, 748 Mill Rd', 'L', 'East', 1200, 120);
INSERT INTO public.site_details VALUES ('2026-03-02', '968a0e44033a', 'T-1004', 'Tanaka Transport, 493 Station St', 'L', 'Valley', 1200, 120);
INSERT INTO public.site_details VALUES ('2026-03-03', '87ffe8afe713', 'T-1001', 'Nguyen Farms, 949 Maple Ave', 'L', 'Valley', 2200, 220);
INSERT INTO public.site_details VALUES ('2026-03-03', '87ffe8afe713', 'T-1002', 'Thibault Auto Service, 356 Ridge Rd', 'L', 'East', 2200, 110);
INSERT INTO public.site_details VALUES ('2026-03-03', '87ffe8afe713', 'T-1003', 'Hayes Transport, 748 Mill Rd', 'L', 'East', 1200, 120);
INSERT INTO public.site_details VALUES ('2026-03-03', '87ffe8afe713', 'T-1004', 'Tanaka Transport, 493 Station St', 'L', 'Valley', 1200, 120);


--
-- Data for Name: supplier_details; Type: TABLE DATA; Schema: public; Owner: -
--

INSERT INTO public.supplier_details VALUES ('2026-03-02', '968a0e44033a', 'V-101', 'Weber Wholesale', 'Mon-Fri', NULL);
INSERT INTO public.supplier_details VALUES ('2026-03-02', '968a0e44033a', 'V-102', 'Campbell & Sons', 'Mon-Fri', NULL);
INSERT INTO public.supplier_details VALUES ('2026-03-02', '968a0e44033a', 'V-103', 'Pelletier Manufacturing', NULL, NULL);
INSERT INTO public.supplier_details VALUES ('2026-03-02', '968a0e44033a', 'V-104', 'Walsh Distribution', NULL, NULL);
INSERT INTO public.supplier_details VALUES ('2026-03-03', '87ffe8afe713', 'V-101', 'Weber Wholesale', 'Mon-Fri', NULL);
INSERT INTO public.supplier_details VALUES ('2026-03-03', '87ffe8afe713', 'V-102', 'Campbell & Sons', 'Mon-Fri', NULL);
INSERT INTO public.supplier_details VALUES ('2026-03-03', '87ffe8afe713', 'V-103', 'Pelletier Manufacturing', NULL, NULL);
INSERT INTO public.supplier_details VALUES ('2026-03-03', '87ffe8afe713', 'V-104', 'Walsh Distribution', NULL, NULL);


--
-- Data for Name: visit_recommendations; Type: TABLE DATA; Schema: public; Owner: -
--

INSERT INTO public.visit_recommendations VALUES ('2026-03-02', '968a0e44033a', 'T-1001', 'delivery', 'visits', 'tracked', 0, 43.932633885841106, '2026-01-16', '2026-01-02', '2026-03-03', 2200, 0.9750342688031531, 1, 'Going by its visits, last on Fri 28 Nov, it holds 0 of 2,200 L and uses 43.9 L a day, so it was probably at its reserve by Fri 16 Jan; Fri 2 Jan was the last morning that is 95% safe, but no truck can come before Tue 3 Mar (risk 98%).');
INSERT INTO public.visit_recommendations VALUES ('2026-03-02', '968a0e44033a', 'T-1002', 'collection', 'visits', 'tracked', 1153.2857139644618, 16.714285709234087, '2026-04-28', '2026-03-26', '2026-03-26', 1554.4285709851931, 0.04790876630073971, 3, 'Going by its visits, last on Tue 23 Dec, it holds 1,150 of 2,200 L and fills by 16.7 L a day, so it should be at its reserve by Tue 28 Apr; Thu 26 Mar is the last morning that is 95% safe.');
INSERT INTO public.visit_recommendations VALUES ('2026-03-02', '968a0e44033a', 'T-1003', 'delivery', 'sensor', 'tracked', 416.39598617535694, 19.893121535108797, '2026-03-17', '2026-03-11', '2026-03-11', 962.6306151166503, 0.0358002761211157, 2, 'By its sensor it holds 416 of 1,200 L and uses 19.9 L a day, so it should be at its reserve by Tue 17 Mar; Wed 11 Mar is the last morning that is 95% safe.');
INSERT INTO public.visit_recommendations VALUES ('2026-03-02', '968a0e44033a', 'T-1004', 'delivery', 'visits', 'tracked', 1005.211351844581, 14.963621817989027, '2026-05-01', '2026-04-14', '2026-04-14', 837.9797767514233, 0.04665762196669761, 4, 'Going by its visits, last on Tue 17 Feb, it holds 1,010 of 1,200 L and uses 15 L a day, so it should be at its reserve by Fri 1 May; Tue 14 Apr is the last morning that is 95% safe.');
INSERT INTO public.visit_recommendations VALUES ('2026-03-03', '87ffe8afe713', 'T-1001', 'delivery', 'visits', 'tracked', 0, 41.73284225767923, '2026-01-21', '2025-12-30', '2026-03-04', 2200, 0.8438029661129721, 1, 'Going by its visits, last on Fri 28 Nov, it holds 0 of 2,200 L and uses 41.7 L a day, so it was probably at its reserve by Wed 21 Jan; Tue 30 Dec was the last morning that is 95% safe, but no truck can come before Wed 4 Mar (risk 84%).');
INSERT INTO public.visit_recommendations VALUES ('2026-03-03', '87ffe8afe713', 'T-1002', 'collection', 'visits', 'tracked', 18.896932304427907, 18.7966792740802, '2026-06-24', '2026-05-10', '2026-05-08', 1243.2251653079197, 0.040345666468018, 4, 'Going by its visits, last on Mon 2 Mar, it holds 18.9 of 2,200 L and fills by 18.8 L a day, so it should be at its reserve by Wed 24 Jun; Sun 10 May is the last morning that is 95% safe, and Fri 8 May the last visit day before it.');
INSERT INTO public.visit_recommendations VALUES ('2026-03-03', '87ffe8afe713', 'T-1003', 'delivery', 'sensor', 'tracked', 396.89598617535694, 19.841436689407015, '2026-03-17', '2026-03-11', '2026-03-11', 961.8266469078201, 0.0375586350995416, 2, 'By its sensor it holds 397 of 1,200 L and uses 19.8 L a day, so it should be at its reserve by Tue 17 Mar; Wed 11 Mar is the last morning that is 95% safe.');
INSERT INTO public.visit_recommendations VALUES ('2026-03-03', '87ffe8afe713', 'T-1004', 'delivery', 'visits', 'tracked', 990.656476997269, 14.946025350440696, '2026-05-01', '2026-04-05', '2026-04-03', 672.9608616605129, 0.03342462556362446, 3, 'Going by its visits, last on Tue 17 Feb, it holds 991 of 1,200 L and uses 14.9 L a day, so it should be at its reserve by Fri 1 May; Sun 5 Apr is the last morning that is 95% safe, and Fri 3 Apr the last visit day before it.');


--
-- Name: planning_version planning_version_pkc; Type: CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.planning_version
    ADD CONSTRAINT planning_version_pkc PRIMARY KEY (version_num);


--
-- Name: planning_views planning_views_pkey; Type: CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.planning_views
    ADD CONSTRAINT planning_views_pkey PRIMARY KEY (name);


--
-- Name: plans plans_pkey; Type: CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.plans
    ADD CONSTRAINT plans_pkey PRIMARY KEY (as_of);


--
-- Name: runs runs_pkey; Type: CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.runs
    ADD CONSTRAINT runs_pkey PRIMARY KEY (run_id);


--
-- Name: alerts_by_date; Type: INDEX; Schema: public; Owner: -
--

CREATE INDEX alerts_by_date ON public.alerts USING btree (as_of, subject_id);


--
-- Name: data_issues_by_date; Type: INDEX; Schema: public; Owner: -
--

CREATE INDEX data_issues_by_date ON public.data_issues USING btree (as_of, subject_id);


--
-- Name: forecasts_by_date; Type: INDEX; Schema: public; Owner: -
--

CREATE INDEX forecasts_by_date ON public.forecasts USING btree (as_of, item_id);


--
-- Name: histories_by_date; Type: INDEX; Schema: public; Owner: -
--

CREATE INDEX histories_by_date ON public.histories USING btree (as_of, subject_id);


--
-- Name: item_details_by_date; Type: INDEX; Schema: public; Owner: -
--

CREATE INDEX item_details_by_date ON public.item_details USING btree (as_of, item_id);


--
-- Name: model_scores_by_date; Type: INDEX; Schema: public; Owner: -
--

CREATE INDEX model_scores_by_date ON public.model_scores USING btree (as_of, subject_id);


--
-- Name: open_orders_by_date; Type: INDEX; Schema: public; Owner: -
--

CREATE INDEX open_orders_by_date ON public.open_orders USING btree (as_of, item_id);


--
-- Name: purchase_recommendations_by_date; Type: INDEX; Schema: public; Owner: -
--

CREATE INDEX purchase_recommendations_by_date ON public.purchase_recommendations USING btree (as_of, item_id);


--
-- Name: reorder_points_by_date; Type: INDEX; Schema: public; Owner: -
--

CREATE INDEX reorder_points_by_date ON public.reorder_points USING btree (as_of, item_id);


--
-- Name: site_details_by_date; Type: INDEX; Schema: public; Owner: -
--

CREATE INDEX site_details_by_date ON public.site_details USING btree (as_of, site_id);


--
-- Name: supplier_details_by_date; Type: INDEX; Schema: public; Owner: -
--

CREATE INDEX supplier_details_by_date ON public.supplier_details USING btree (as_of, supplier_id);


--
-- Name: visit_recommendations_by_date; Type: INDEX; Schema: public; Owner: -
--

CREATE INDEX visit_recommendations_by_date ON public.visit_recommendations USING btree (as_of, site_id);


--
-- PostgreSQL database dump complete
--


