import { z } from 'zod';
import { weekdays } from '../../config/settings.js';
import { showCalendar, writeCalendar } from '../../wiki/reports/calendar.js';
import { showReport, writeReport } from '../../wiki/reports/report.js';
import type { Wiki } from '../../wiki/Wiki.js';
import { requires } from '../access.js';
import { signed } from '../author.js';
import { typedForm } from '../body.js';
import type { Routes } from '../context.js';
import {
  flag,
  format,
  name,
  note,
  oneOf,
  optional,
  query,
  wholeNumber,
  window,
} from '../parameters.js';
import { verify } from '../verify.js';

const reportRequest = z.object({
  kind: oneOf('names', 'search', 'contents', 'keywords', 'trail').default('names'),
  q: query,
  descending: flag,
});
const showReportRequest = reportRequest.extend(window(500, 5000));
const writeReportRequest = reportRequest.extend({
  page: name,
  format,
  ...note,
  mode: oneOf('create', 'overwrite', 'append').default('create'),
});
const calendarRequest = z.object({
  year: wholeNumber(1600, 9998).transform((year) => year ?? new Date().getFullYear()),
  month: wholeNumber(1, 12),
  firstWeekday: optional(oneOf(...weekdays)),
  format,
});
const writeCalendarRequest = calendarRequest.extend({ prefix: name.default('Calendar/'), ...note });

/** Generated wiki text. GET shows it, and POST writes it into pages. */
export function reportRoutes(router: Routes, wiki: Wiki): void {
  router.get('/reports', requires('read'), async (ctx) => {
    const request = await verify(showReportRequest, ctx);
    const report = request.q === '' ? undefined : await showReport(wiki, request);
    ctx.show('reports', { ...request, report, next: report?.next });
  });

  router.post('/reports', requires('write'), async (ctx) => {
    ctx.state.form = { name: 'reports', data: await typedForm(ctx, writeReportRequest) };
    const page = await writeReport(wiki, signed(ctx, await verify(writeReportRequest, ctx)));
    ctx.seeOther(wiki.addresses.to('wiki', page));
  });

  router.get('/calendar', requires('read'), async (ctx) => {
    const request = await verify(calendarRequest, ctx);
    ctx.show('calendar', { ...request, weekdays, calendar: await showCalendar(wiki, request) });
  });

  router.post('/calendar', requires('write'), async (ctx) => {
    const typed = await typedForm(ctx, writeCalendarRequest);
    ctx.state.form = { name: 'calendar', data: { ...typed, weekdays } };
    const page = await writeCalendar(wiki, signed(ctx, await verify(writeCalendarRequest, ctx)));
    ctx.seeOther(wiki.addresses.to('wiki', page));
  });
}
