import { type Note, type Tags, VALUE_SEPARATOR } from './tags.ts';

export interface Field {
  name: string;
  /** A frame's id, or else the description of a TXXX frame. */
  id3: string;
  vorbis: string;
  /** An atom's type, or else the name of a freeform item. */
  mp4: string;
  riff?: string | undefined;
}

/** Our name; the ID3, Vorbis, MP4 and RIFF INFO names; then what ID3v2.2, APE, ASF, Matroska and ffmpeg say. */
// prettier-ignore
const TABLE: [string, string, string, string, string?, ...string[]][] = [
  ['title', 'TIT2', 'TITLE', '©nam', 'INAM', 'TT2'],
  ['artist', 'TPE1', 'ARTIST', '©ART', 'IART', 'TP1'],
  ['album', 'TALB', 'ALBUM', '©alb', 'IPRD', 'TAL', 'WM/AlbumTitle'],
  ['album_artist', 'TPE2', 'ALBUMARTIST', 'aART', '', 'TP2', 'Album Artist', 'WM/AlbumArtist'],
  ['date', 'TDRC', 'DATE', '©day', 'ICRD', 'TYER', 'TYE', 'Year', 'WM/Year', 'DATE_RELEASED'],
  ['genre', 'TCON', 'GENRE', '©gen', 'IGNR', 'TCO', 'gnre', 'WM/Genre'],
  ['track', 'TRCK', 'TRACKNUMBER', 'trkn', 'IPRT', 'TRK', 'ITRK', 'WM/TrackNumber', 'PART_NUMBER'],
  ['track_total', '', 'TRACKTOTAL', '', '', 'TOTALTRACKS'],
  ['disc', 'TPOS', 'DISCNUMBER', 'disk', '', 'TPA', 'WM/PartOfSet'],
  ['disc_total', '', 'DISCTOTAL', '', '', 'TOTALDISCS'],
  ['bpm', 'TBPM', 'BPM', 'tmpo', '', 'TBP', 'IBPM', 'WM/BeatsPerMinute'],
  ['key', 'TKEY', 'INITIALKEY', 'initialkey', '', 'TKE', 'INITIAL_KEY', 'INITIAL KEY', 'WM/InitialKey'],
  ['isrc', 'TSRC', 'ISRC', 'ISRC', '', 'TRC', 'WM/ISRC'],
  ['composer', 'TCOM', 'COMPOSER', '©wrt', '', 'TCM', 'WM/Composer'],
  ['lyricist', 'TEXT', 'LYRICIST', 'LYRICIST', '', 'TXT', 'WM/Writer'],
  ['conductor', 'TPE3', 'CONDUCTOR', 'CONDUCTOR', '', 'TP3', 'WM/Conductor'],
  ['remixer', 'TPE4', 'REMIXER', 'REMIXER', '', 'TP4', 'MixArtist', 'WM/ModifiedBy'],
  ['engineer', 'ENGINEER', 'ENGINEER', 'ENGINEER', 'IENG'],
  ['publisher', 'TPUB', 'LABEL', 'LABEL', '', 'TPB', 'ORGANIZATION', 'WM/Publisher'],
  ['copyright', 'TCOP', 'COPYRIGHT', 'cprt', 'ICOP', 'TCR', '©cpy'],
  ['grouping', 'TIT1', 'GROUPING', '©grp', '', 'TT1', 'GRP1', 'GP1', 'WM/ContentGroupDescription'],
  ['subtitle', 'TIT3', 'SUBTITLE', 'SUBTITLE', '', 'TT3', 'WM/SubTitle'],
  ['disc_subtitle', 'TSST', 'DISCSUBTITLE', 'DISCSUBTITLE', '', 'WM/SetSubTitle'],
  ['mood', 'TMOO', 'MOOD', 'MOOD', '', 'WM/Mood'],
  ['language', 'TLAN', 'LANGUAGE', 'LANGUAGE', 'ILNG', 'TLA', 'WM/Language'],
  ['media', 'TMED', 'MEDIA', 'MEDIA', 'IMED', 'TMT'],
  ['compilation', 'TCMP', 'COMPILATION', 'cpil', '', 'TCP'],
  ['original_date', 'TDOR', 'ORIGINALDATE', 'ORIGINALDATE', '', 'TORY', 'TOR'],
  ['release_date', 'TDRL', 'RELEASEDATE', 'RELEASEDATE'],
  ['original_artist', 'TOPE', 'ORIGINALARTIST', 'ORIGINALARTIST', '', 'TOA'],
  ['original_album', 'TOAL', 'ORIGINALALBUM', 'ORIGINALALBUM', '', 'TOT'],
  ['original_lyricist', 'TOLY', 'ORIGINALLYRICIST', 'ORIGINALLYRICIST', '', 'TOL'],
  ['original_file_name', 'TOFN', 'ORIGINALFILENAME', 'ORIGINALFILENAME', '', 'TOF'],
  ['work', 'Work', 'WORK', '©wrk'],
  ['movement_name', 'MVNM', 'MOVEMENTNAME', '©mvn'],
  ['produced_notice', 'TPRO', 'PRODUCEDNOTICE', 'PRODUCEDNOTICE'],
  ['file_owner', 'TOWN', 'FILEOWNER', 'FILEOWNER'],
  ['station', 'TRSN', 'NETRADIOSTATION', 'NETRADIOSTATION'],
  ['station_owner', 'TRSO', 'NETRADIOOWNER', 'NETRADIOOWNER'],
  ['sort_name', 'TSOT', 'TITLESORT', 'sonm', '', 'TST'],
  ['sort_artist', 'TSOP', 'ARTISTSORT', 'soar', '', 'TSP'],
  ['sort_album', 'TSOA', 'ALBUMSORT', 'soal', '', 'TSA'],
  ['sort_album_artist', 'TSO2', 'ALBUMARTISTSORT', 'soaa', '', 'TS2'],
  ['sort_composer', 'TSOC', 'COMPOSERSORT', 'soco', '', 'TSC'],
  ['website', 'WOAR', 'WEBSITE', 'WEBSITE', '', 'Weblink', 'WM/AuthorURL'],
  ['file_url', 'WOAF', 'WWWAUDIOFILE', 'WWWAUDIOFILE'],
  ['source_url', 'WOAS', 'WWWAUDIOSOURCE', 'WWWAUDIOSOURCE'],
  ['publisher_url', 'WPUB', 'WWWPUBLISHER', 'WWWPUBLISHER'],
  ['shop_url', 'WCOM', 'WWWCOMMERCIALINFO', 'WWWCOMMERCIALINFO'],
  ['payment_url', 'WPAY', 'WWWPAYMENT', 'WWWPAYMENT'],
  ['licence_url', 'WCOP', 'WWWCOPYRIGHT', 'WWWCOPYRIGHT'],
  ['station_url', 'WORS', 'WWWRADIOPAGE', 'WWWRADIOPAGE'],
  ['summary', 'DESCRIPTION', 'SUMMARY', 'desc'],
  ['synopsis', 'SYNOPSIS', 'SYNOPSIS', 'ldes'],
  ['subject', 'SUBJECT', 'SUBJECT', 'SUBJECT', 'ISBJ'],
  ['keywords', 'KEYWORDS', 'KEYWORDS', 'keyw', 'IKEY'],
  ['show', 'SHOW', 'SHOW', 'tvsh'],
  ['musicbrainz_album', 'MusicBrainz Album Id', 'MUSICBRAINZ_ALBUMID', 'MusicBrainz Album Id'],
  ['musicbrainz_artist', 'MusicBrainz Artist Id', 'MUSICBRAINZ_ARTISTID', 'MusicBrainz Artist Id'],
];

export const FIELDS = new Map(
  TABLE.map(([name, id3, vorbis, mp4, riff]): [string, Field] => [name, { name, id3, vorbis, mp4, riff }]),
);

const NAME_BY_SPELLING = new Map(
  TABLE.flatMap((row) => row.filter(Boolean).map((spelling) => [spelling!.toLowerCase(), row[0]] as const)),
);

/** Any format's name for a field is understood in every format, since converters leave such as `TXXX:TBPM` behind. */
export function fieldNamed(spelling: string): string | undefined {
  return NAME_BY_SPELLING.get(spelling.toLowerCase());
}

/** Each field with its values. One that we do not know goes by its own name everywhere. */
export function fieldsOf({ text }: Tags): (Field & { values: string[]; isKnown: boolean })[] {
  return [...text].map(([name, value]) => ({
    ...(FIELDS.get(name) ?? { name, id3: name, vorbis: name, mp4: name }),
    values: value.split(VALUE_SEPARATOR),
    isKnown: FIELDS.has(name),
  }));
}

/** `3/12`, for the formats that keep a track's or disc's number and their total in one field. */
export function numberOfTotal({ text }: Tags, name: string, number: string): string {
  const total = text.get(`${name}_total`);
  return total && /^\d+$/.test(number) ? `${number}/${total}` : number;
}

const lrcTime = (seconds: number): string =>
  `${String(Math.floor(seconds / 60)).padStart(2, '0')}:${(seconds % 60).toFixed(2).padStart(5, '0')}`;

/**
 * Comments and lyrics for a format that gives them no description. The plainest of each kind takes the standard
 * field, and any other that has a description is named by it. Timed lyrics stand in, as LRC, where there are no others.
 */
export function plainNotes({
  notes = [],
  timedLyrics = [],
}: Tags): { kind: Note['kind']; name?: string; text: string }[] {
  const plain = (['comment', 'lyrics'] as const).flatMap((kind) =>
    notes
      .filter((note) => note.kind === kind)
      .toSorted((one, other) => one.description.length - other.description.length)
      .map(({ description, text }, index) => ({ kind, text, ...(index > 0 && description && { name: description }) })),
  );
  const lines = timedLyrics[0]?.lines.map(({ seconds, text }) => `[${lrcTime(seconds)}]${text.trim()}`);
  return lines && !plain.some(({ kind }) => kind === 'lyrics')
    ? [...plain, { kind: 'lyrics', text: lines.join('\n') }]
    : plain;
}
