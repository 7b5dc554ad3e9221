// The catalog: a table of classes to filter, sort and page through.

const PAGE_SIZE = 20;
const compare = new Intl.Collator("en", { numeric: true }).compare;

// The classes in the order of a column. Only its distinct values are collated, which is slow.
function sortedBy(classes, key, descending) {
  const values = [...new Set(classes.map((entry) => entry[key]))];
  // Names are hexadecimal, and sort by character; the other columns hold numbers.
  values.sort(key === "name" ? undefined : compare);
  if (descending) values.reverse();
  const groups = new Map(values.map((value) => [value, []]));
  for (const entry of classes) groups.get(entry[key]).push(entry);
  return [...groups.values()].flat();
}

function startCatalog(classes) {
  const view = { page: 0, key: "order", descending: true, sorted: sortedBy(classes, "order", true) };
  const menus = [
    [byId("filter-case"), (entry) => entry.cases],
    [byId("filter-sizes"), (entry) => [entry.sizes]],
    [byId("filter-order"), (entry) => [String(entry.order)]],
  ];

  function matching() {
    const name = byId("filter-name").value.trim().toLowerCase();
    const chosen = menus.map(([menu, valuesOf]) => [menu.value, valuesOf]).filter(([value]) => value);
    const matches = (entry) =>
      entry.name.includes(name) && chosen.every(([value, valuesOf]) => valuesOf(entry).includes(value));
    return view.sorted.filter(matches);
  }

  function show(page) {
    view.page = page;
    const all = matching();
    const first = page * PAGE_SIZE;
    const entries = all.slice(first, first + PAGE_SIZE);
    byId("catalog").tBodies[0].replaceChildren(...entries.map(catalogRow));
    byId("shown").textContent = all.length
      ? `${grouped(first + 1)}–${grouped(first + entries.length)} of ${grouped(all.length)}`
      : "No class matches";
    byId("previous").disabled = page === 0;
    byId("next").disabled = first + PAGE_SIZE >= all.length;
    for (const button of document.querySelectorAll("[data-sort]")) {
      const direction = view.descending ? "descending" : "ascending";
      button.parentNode.setAttribute("aria-sort", button.dataset.sort === view.key ? direction : "none");
    }
  }

  for (const entry of classes) {
    entry.caseNames = entry.cases.join(", ");
    entry.orbitCount = new Set(entry.orbits).size;
  }
  for (const [menu, valuesOf] of menus) {
    const values = [...new Set(classes.flatMap(valuesOf))].sort(compare);
    menu.append(...values.map((value) => new Option(value, value)));
    menu.onchange = () => show(0);
  }
  for (const button of document.querySelectorAll("[data-sort]")) {
    button.onclick = () => {
      view.descending = view.key === button.dataset.sort && !view.descending;
      view.key = button.dataset.sort;
      view.sorted = sortedBy(classes, view.key, view.descending);
      show(0);
    };
  }
  byId("filter-name").oninput = () => show(0);
  byId("previous").onclick = () => show(view.page - 1);
  byId("next").onclick = () => show(view.page + 1);
  show(0);

  // An address that ends in `#` and the name of a class opens its picture.
  const openLinked = () => {
    const linked = classes.find((entry) => `#${entry.name}` === location.hash);
    if (linked) openPicture(linked);
  };
  addEventListener("hashchange", openLinked);
  // This link must also work a second time, when the address has not changed.
  document.querySelector("#example a").onclick = (event) => {
    event.preventDefault();
    openPicture(classes[0]);
  };
  openLinked();
}

function catalogRow(entry) {
  const link = element("a", { href: `#${entry.name}` }, entry.name);
  link.onclick = (event) => {
    event.preventDefault();
    openPicture(entry);
  };
  const cells = [link, grouped(entry.order), entry.sizes, entry.orbitCount, entry.caseNames];
  return element("tr", {}, ...cells.map((cell) => element("td", {}, cell)));
}

if (byId("classes")) startCatalog(JSON.parse(byId("classes").textContent));
