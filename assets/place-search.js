// The country search, which also knows codes and other spellings, and ignores accents.
window.dashMantineFunctions = {
  ...window.dashMantineFunctions,
  matchPlaces({ options, search }) {
    const folded = (text) => text.normalize("NFKD").toLowerCase().replace(/[^\p{L}\p{N}|]/gu, "");
    const wanted = folded(search);
    const matches = (place) => folded(`${place.label}|${place.value}|${place.aliases ?? ""}`).includes(wanted);
    const begins = (place) => folded(place.label).startsWith(wanted);
    return options.map((group) => ({
      ...group,
      items: group.items.filter(matches).sort((a, b) => begins(b) - begins(a)),
    }));
  },
};
