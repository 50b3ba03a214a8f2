// The menu of a served page.

/** Point its apps at a stock, given as the end of an address. Pages without a stock pass on the tab's last. */
function followStock(stock) {
  try {
    stock ? sessionStorage.setItem("sessf-stock", stock) : (stock = sessionStorage.getItem("sessf-stock"));
  } catch {
    // The browser stores nothing, or the stock is too large for it. This page's links still carry it.
  }
  for (const link of document.querySelectorAll(".site-top a[href*='.ipynb']:not([href*='meeting.ipynb'])"))
    link.href = link.pathname + (stock ?? "");
}
followStock();

for (const type of ["keydown", "click"])
  addEventListener(type, ({ key, target }) => {
    const menu = document.querySelector(".site-top details[open]");
    if (!menu || (key ? key !== "Escape" : menu.contains(target))) return;
    menu.open = false;
    if (key) menu.firstElementChild.focus();
  });
