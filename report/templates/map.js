// The map zooms by its viewBox. Marks are scaled back, and labels are shown where there is room.
for (const map of document.querySelectorAll(".map")) {
  const MOST_ZOOM = 2000;
  const STEP = 1.6;
  const frame = map.querySelector(".view");
  const svg = frame.querySelector("svg");
  const tools = map.querySelector(".tools");
  const found = map.querySelector(".found");
  const { width, height } = svg.viewBox.baseVal;
  const view = { x: 0, y: 0, zoom: 1 };
  const markOf = (node) => {
    const { e: x, f: y } = node.transform.baseVal[0].matrix;
    return { node, x, y, ...node.dataset };
  };
  const numbers = [...svg.querySelectorAll(".number")].map(markOf);
  const customers = [...svg.querySelectorAll(".customer")].map((node) => ({
    ...markOf(node),
    title: node.querySelector("title").textContent,
    label: node.querySelector(".label"),
  }));
  const marks = [...svg.querySelectorAll(".mark")].map((sign) => ({ ...markOf(sign.parentNode), sign }));
  let chosen = null;

  const unit = () => width / view.zoom / (svg.clientWidth || width);
  const clamp = (value, least, most) => Math.min(Math.max(value, least), most);

  const show = (node, isShown) => {
    const display = isShown ? "inline" : "none";
    if (node.getAttribute("display") !== display) node.setAttribute("display", display);
  };
  const isInView = ({ x, y }, margin = 0) =>
    x > view.x - margin &&
    x < view.x + width / view.zoom + margin &&
    y > view.y - margin &&
    y < view.y + height / view.zoom + margin;

  // Marks out of sight are left out, so that a close view of a large map is quick.
  function resize(scale) {
    for (const mark of marks) {
      const isShown = isInView(mark, 60 * scale);
      show(mark.sign, isShown);
      if (isShown && mark.scale !== scale) {
        mark.scale = scale;
        mark.sign.setAttribute("transform", `scale(${scale})`);
      }
    }
  }

  function declutter(scale) {
    const taken = [];
    const [right, bottom] = [width / view.zoom / scale, height / view.zoom / scale];
    const place = (mark, halfWidth, halfHeight, lift) => {
      const [x, y] = [(mark.x - view.x) / scale, (mark.y - view.y) / scale - lift];
      const isClear = (other) =>
        Math.abs(other.x - x) > other.halfWidth + halfWidth ||
        Math.abs(other.y - y) > other.halfHeight + halfHeight;
      const fits = isInView(mark) && taken.every(isClear);
      if (fits) taken.push({ x, y, halfWidth, halfHeight });
      return fits;
    };
    const label = (mark) => place(mark, 3.3 * mark.label.textContent.length + 2, 7, 12);
    // Among more than one customer to 45 by 45 pixels, labels would hide the routes.
    const isCrowded = customers.filter((mark) => isInView(mark)).length > Math.max(60, (right * bottom) / 2000);
    if (chosen) show(chosen.label, label(chosen));
    for (const mark of numbers) show(mark.node, place(mark, 7, 7, 0) || numbers.length <= 40);
    for (const mark of customers) if (mark !== chosen) show(mark.label, !isCrowded && label(mark));
  }

  let isDue = false;
  function redraw() {
    const slack = view.zoom > 1 ? 0.5 / view.zoom : 0; // so that a place at the edge can be centred
    view.x = clamp(view.x, -slack * width, width * (1 - 1 / view.zoom + slack));
    view.y = clamp(view.y, -slack * height, height * (1 - 1 / view.zoom + slack));
    if (isDue) return;
    isDue = true;
    requestAnimationFrame(() => {
      isDue = false;
      const scale = unit();
      svg.setAttribute("viewBox", `${view.x} ${view.y} ${width / view.zoom} ${height / view.zoom}`);
      resize(scale);
      frame.classList.toggle("zoomed", view.zoom > 1);
      declutter(scale);
    });
  }

  function pan(right, down) {
    view.x += right * unit();
    view.y += down * unit();
    redraw();
  }

  // The point under the pointer, or else the middle, stays where it is.
  function zoom(factor, pointer) {
    const box = svg.getBoundingClientRect();
    const x = pointer ? pointer.clientX - box.left : box.width / 2;
    const y = pointer ? pointer.clientY - box.top : box.height / 2;
    const before = unit();
    view.zoom = clamp(view.zoom * factor, 1, MOST_ZOOM);
    const change = before - unit();
    view.x += x * change;
    view.y += y * change;
    redraw();
  }

  function choose(customer) {
    chosen = customer;
    for (const node of svg.querySelectorAll(".chosen")) node.classList.remove("chosen");
    frame.classList.toggle("choosing", Boolean(customer?.route));
    found.replaceChildren();
    redraw();
    if (!customer) return;
    customer.node.classList.add("chosen");
    found.append(`${customer.title}: `);
    if (customer.route) {
      svg.querySelector(`.way[data-route="${customer.route}"]`).classList.add("chosen");
      const link = document.createElement("a");
      link.href = `#route-${customer.route}`;
      link.textContent = `route ${customer.route}, stop ${customer.stop}`;
      found.append(link);
    } else {
      const rows = [...document.querySelectorAll("#unserved tbody tr")];
      const reason = rows.find((row) => row.dataset.id === customer.id)?.lastElementChild;
      found.append(`unserved. ${reason?.textContent ?? ""}`);
    }
  }

  // Asking again goes on to the next match.
  let asked = "";
  tools.addEventListener("submit", (event) => {
    event.preventDefault();
    const folded = (words) => words.normalize("NFD").replace(/\p{M}/gu, "").toLowerCase();
    const words = folded(tools.querySelector("input").value.trim());
    const matches = customers.filter((customer) => words && folded(customer.title).includes(words));
    matches.sort((a, b) => (folded(b.id) === words) - (folded(a.id) === words));
    const next = words === asked ? (matches.indexOf(chosen) + 1) % matches.length : 0;
    asked = words;
    choose(matches[next] ?? null);
    if (!chosen) return found.append(words && "No customer matches.");
    if (matches.length > 1) found.append(` (${next + 1} of ${matches.length})`);
    view.zoom = Math.max(view.zoom, 1.5, Math.sqrt(customers.length) / 4);
    view.x = chosen.x - width / view.zoom / 2;
    view.y = chosen.y - height / view.zoom / 2;
    redraw();
  });

  const keys = {
    "+": () => zoom(STEP),
    "=": () => zoom(STEP),
    "-": () => zoom(1 / STEP),
    0: () => zoom(0),
    Escape: () => choose(null),
    ArrowLeft: () => pan(-60, 0),
    ArrowRight: () => pan(60, 0),
    ArrowUp: () => pan(0, -60),
    ArrowDown: () => pan(0, 60),
  };
  frame.addEventListener("keydown", (event) => {
    if (!Object.hasOwn(keys, event.key) || event.ctrlKey || event.metaKey || event.altKey) return;
    event.preventDefault();
    keys[event.key]();
  });
  for (const button of tools.querySelectorAll("[data-key]")) {
    button.addEventListener("click", keys[button.dataset.key]);
  }

  const onWheel = (event) => {
    if (view.zoom === 1 && event.deltaY >= 0) return; // The page scrolls on.
    event.preventDefault();
    zoom(Math.exp(-event.deltaY * (event.deltaMode ? 0.1 : 0.003)), event);
  };
  frame.addEventListener("wheel", onWheel, { passive: false });

  // One pointer drags and two pinch. A pointer that hardly moves is a click.
  const pointers = new Map();
  let travelled = 0;
  frame.addEventListener("pointerdown", (event) => {
    if (event.button !== 0) return;
    pointers.set(event.pointerId, event);
    travelled = 0;
  });
  addEventListener("pointermove", (event) => {
    const last = pointers.get(event.pointerId);
    if (!last) return;
    pointers.set(event.pointerId, event);
    const apart = (a, b) => Math.hypot(a.clientX - b.clientX, a.clientY - b.clientY);
    const other = [...pointers.values()].find((pointer) => pointer !== event);
    travelled += apart(event, last);
    if (other) zoom(apart(event, other) / (apart(last, other) || 1), other);
    else pan(last.clientX - event.clientX, last.clientY - event.clientY);
  });
  for (const name of ["pointerup", "pointercancel"]) {
    addEventListener(name, (event) => pointers.delete(event.pointerId));
  }
  frame.addEventListener("dragstart", (event) => event.preventDefault());
  frame.addEventListener("click", (event) => {
    if (event.detail && travelled > 5) return event.preventDefault();
    const node = event.target.closest(".customer");
    choose(customers.find((customer) => customer.node === node) ?? null);
  });
  frame.addEventListener("dblclick", (event) => zoom(STEP * STEP, event));

  new ResizeObserver(redraw).observe(frame);
  tools.hidden = false;
}
