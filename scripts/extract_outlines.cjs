// Writes assets/topojson/world_110m.json: the United Nations' outlines as plotly.js 4.1.1 (MIT) embeds them.
// Run `npm pack plotly.js@4.1.1`, unpack it, then `node scripts/extract_outlines.cjs package/dist/plotly-geo-assets.js`.

const { writeFileSync } = require("node:fs");
const { join, resolve } = require("node:path");

globalThis.self = globalThis.window = {};
const assets = require(resolve(process.argv[2]));
const { world_110m: coarse, world_50m: fine } = assets.topojson;

// Islands too small for the coarse map keep a centre, at which a dot can be drawn.
const drawn = new Set(coarse.objects.countries.geometries.map(({ id }) => id));
for (const { id, properties } of fine.objects.countries.geometries) {
  if (!drawn.has(id)) coarse.objects.countries.geometries.push({ type: "MultiPolygon", arcs: [], id, properties });
}
writeFileSync(join(__dirname, "../assets/topojson/world_110m.json"), JSON.stringify(coarse));
