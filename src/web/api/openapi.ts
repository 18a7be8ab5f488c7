import { STATUS_CODES } from 'node:http';
import { z } from 'zod';
import type { JSONSchema } from 'zod/v4/core';
import { manifest } from '../../support/own-files.js';
import type { Routes } from '../context.js';
import { refused } from './answers.js';
import { call, callsOf, type Addressed } from './call.js';

/** The API's own description. */
export function openApi(router: Routes): void {
  let paths: Record<string, object> | undefined;
  call(
    router,
    'GET /api/openapi.json',
    {
      summary: 'This description',
      needs: 'read',
      takes: z.object({}),
      gives: z.looseObject({ openapi: z.string() }),
    },
    ({ wiki: { settings } }) =>
      Promise.resolve({
        openapi: '3.1.0',
        info: { title: `${settings.title}: the API of pwp-wiki`, version: manifest().version },
        servers: [{ url: settings.basePath.slice(0, -1) || '/' }],
        security: [{}, { token: [] }, { password: [] }],
        paths: (paths ??= pathsOf(callsOf(router))),
        components: {
          schemas: { Refusal: schemaOf(refused, 'output') },
          securitySchemes: {
            token: { type: 'http', scheme: 'bearer' },
            password: { type: 'http', scheme: 'basic' },
          },
        },
      }),
  );
}

function pathsOf(calls: readonly Addressed[]): Record<string, object> {
  const paths: Record<string, object> = {};
  for (const each of calls) {
    const path = each.path.replace(/[*:](\w+)/g, '{$1}');
    paths[path] = { ...paths[path], [each.method]: operationOf(each) };
  }
  return paths;
}

function operationOf({
  method,
  path,
  summary,
  takes,
  takesBytes,
  gives,
  statuses = [200],
}: Addressed): object {
  const { properties = {} } = schemaOf(takes, 'input');
  const isRequired = (key: string): boolean =>
    !z.safeParse(takes.shape[key] as z.ZodType, undefined).success;
  const inPath: readonly string[] = path.match(/(?<=[*:])\w+/g) ?? [];
  const hasJson = (method === 'post' || method === 'put') && !takesBytes;
  const fields = hasJson ? Object.keys(properties).filter((key) => !inPath.includes(key)) : [];
  const body = {
    type: 'object',
    properties: Object.fromEntries(fields.map((key) => [key, properties[key]])),
    required: fields.filter(isRequired),
  };
  const json = (schema: object): object => ({ content: { 'application/json': { schema } } });

  return {
    summary,
    operationId:
      method +
      path.slice('/api'.length).replace(/\W+(\w)/g, (_, letter: string) => letter.toUpperCase()),
    parameters: Object.entries(properties)
      .filter(([key]) => !fields.includes(key))
      .map(([key, schema]) => ({
        name: key,
        ...(inPath.includes(key)
          ? { in: 'path', required: true }
          : { in: 'query', required: isRequired(key) }),
        schema,
      })),
    ...(hasJson && { requestBody: { required: body.required.length > 0, ...json(body) } }),
    ...(takesBytes && {
      requestBody: { required: true, content: { 'application/octet-stream': {} } },
    }),
    responses: {
      ...Object.fromEntries(
        statuses.map((status) => [
          status,
          {
            description: STATUS_CODES[status],
            ...(status !== 204 && json(schemaOf(gives, 'output'))),
          },
        ]),
      ),
      default: { description: 'A refusal', ...json({ $ref: '#/components/schemas/Refusal' }) },
    },
  };
}

/** An answer may gain fields in a later release, so its objects are left open. */
function schemaOf(schema: z.ZodType, io: 'input' | 'output'): JSONSchema.BaseSchema {
  const described = z.toJSONSchema(schema, {
    io,
    unrepresentable: 'any',
    override({ zodSchema, jsonSchema }) {
      if (zodSchema instanceof z.ZodDate) {
        Object.assign(jsonSchema, { type: 'string', format: 'date-time' });
      }
      delete jsonSchema.additionalProperties;
    },
  });
  delete described.$schema;
  return described;
}
