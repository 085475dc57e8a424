import { expect, test } from 'vitest';
import type { Format, Place } from '../shell';
import { describeDrop, offersFor } from './drops';

let lastId = 0;
const place = (name: string, kind: Place['kind'], format: Format | null = null): Place => ({
  id: ++lastId,
  name,
  stem: name,
  path: name,
  parent: '',
  kind,
  format,
});
const [folder, file] = [place('thesis', 'folder'), place('a.txt', 'file')];
const [jcf, zip] = [place('a.jcf', 'file', 'jcf'), place('old.zip', 'file', 'zip')];
const open = { place: place('open.jcf', 'file', 'jcf'), takesVersions: true };

test('on Home, archives open and all else makes a new one', () => {
  expect([[jcf], [zip], [jcf, zip]].map((places) => offersFor(places))).toEqual([
    ['open'],
    ['open'],
    ['open'],
  ]);
  expect([[folder], [file, jcf], [zip, zip]].map((places) => offersFor(places))).toEqual([
    ['new'],
    ['new'],
    ['new'],
  ]);
  expect(describeDrop([folder, zip]).title).toBe('Drop to gather 2 copies into one history');
});

test('on an open archive, a loose file is added rather than made the whole version', () => {
  expect(offersFor([file], open)[0]).toBe('add');
  expect(offersFor([folder], open)).toEqual(['version', 'add', 'new']);
  expect(offersFor([zip], open)).toEqual(['open', 'version']);
});

test('an archive is never offered as a version of itself', () => {
  expect(offersFor([open.place], open)).toEqual(['open']);
});
