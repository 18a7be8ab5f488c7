import { z } from 'zod';
import { weekdays } from '../../config/settings.js';
import { reportKinds } from '../../wiki/reports/block.js';
import { showCalendar, writeCalendar } from '../../wiki/reports/calendar.js';
import { refreshReports, showReport, writeReport } from '../../wiki/reports/report.js';
import { signed } from '../access/author.js';
import { requires } from '../access/guards.js';
import type { Routes } from '../context.js';
import { typedForm } from '../request/body.js';
import {
  flag,
  format,
  name,
  note,
  oneOf,
  only,
  optional,
  query,
  wholeNumber,
  window,
} from '../request/parameters.js';
import { refreshRequest } from '../request/shared.js';
import { verify } from '../request/verify.js';

const reportRequest = z.object({
  kind: oneOf(...reportKinds).default('names'),
  q: query,
  descending: flag,
  only,
});
const showReportRequest = reportRequest.extend({ page: optional(name), ...window(500, 5000) });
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
export function reportRoutes(router: Routes): void {
  router.get('/reports', requires('read'), async (ctx) => {
    const request = await verify(showReportRequest, ctx);
    const report = 'q' in ctx.query ? await showReport(ctx.wiki, request) : undefined;
    ctx.show('reports', { ...request, report, next: report?.next });
  });

  router.post('/reports', requires('write'), async (ctx) => {
    ctx.state.form = { name: 'reports', data: await typedForm(ctx, writeReportRequest) };
    const page = await writeReport(ctx.wiki, signed(ctx, await verify(writeReportRequest, ctx)));
    ctx.seeOther(ctx.wiki.addresses.to('wiki', page));
  });

  router.post('/refresh/*name', requires('write'), async (ctx) => {
    const request = await verify(refreshRequest, ctx);
    const { changed } = await refreshReports(ctx.wiki, signed(ctx, request));
    ctx.seeOther(
      ctx.wiki.addresses.to('wiki', request.name, { arrival: changed ? 'refreshed' : 'unchanged' }),
    );
  });

  router.get('/calendar', requires('read'), async (ctx) => {
    const request = await verify(calendarRequest, ctx);
    ctx.show('calendar', { ...request, weekdays, calendar: await showCalendar(ctx.wiki, request) });
  });

  router.post('/calendar', requires('write'), async (ctx) => {
    const typed = await typedForm(ctx, writeCalendarRequest);
    ctx.state.form = { name: 'calendar', data: { ...typed, weekdays } };
    const page = await writeCalendar(
      ctx.wiki,
      signed(ctx, await verify(writeCalendarRequest, ctx)),
    );
    ctx.seeOther(ctx.wiki.addresses.to('wiki', page));
  });
}
