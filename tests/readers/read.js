// Prints the Parquet and MessagePack files named on the command line as one JSON array.
import { readFileSync } from 'node:fs'
import { decodeMulti } from '@msgpack/msgpack'
import { parquetMetadata, parquetReadObjects } from 'hyparquet'

async function parquet(bytes) {
  const file = new Uint8Array(bytes).buffer
  const metadata = parquetMetadata(file)
  const columns = metadata.schema.slice(1).map(field => field.name)
  const rows = await parquetReadObjects({ file })
  return {
    columns,
    rows: rows.map(row => columns.map(name => row[name])),
    groups: metadata.row_groups.length,
    run: JSON.parse(metadata.key_value_metadata.find(entry => entry.key === 'poisson').value),
  }
}

// JSON has neither big integers nor values that are not finite.
const spell = (_, value) =>
  typeof value === 'bigint' ? Number(value) : typeof value === 'number' && !Number.isFinite(value) ? String(value) : value

const read = path => path.endsWith('.parquet') ? parquet(readFileSync(path)) : [...decodeMulti(readFileSync(path))]
console.log(JSON.stringify(await Promise.all(process.argv.slice(2).map(read)), spell))
