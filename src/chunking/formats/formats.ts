import type { FormatName } from '../languages';
import type { Format } from '../layout';
import { asciidoc } from './asciidoc';
import { csv, sheet } from './csv';
import { dockerfile } from './dockerfile';
import { html } from './html';
import { indented } from './indented';
import { makefile } from './makefile';
import { markdown } from './markdown';
import { restructuredText } from './restructured-text';
import { sql } from './sql';
import { toml } from './toml';

/** The language table refers to these formats by name, so that importing the table loads no parser. */
export const FORMATS: Record<FormatName, Format> = {
  asciidoc,
  csv,
  dockerfile,
  html,
  indented,
  makefile,
  markdown,
  restructuredText,
  sheet,
  sql,
  toml,
};
