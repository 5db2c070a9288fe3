"use strict";

for (const route of document.querySelectorAll(".route")) {
  const stepper = route.querySelector(".stepper");
  if (!stepper) continue;
  const slider = stepper.querySelector("input");
  const names = [...route.querySelectorAll(".stops span")].map((name) => name.textContent);
  const legs = [...route.querySelectorAll(".floor .leg")];

  const show = () => {
    const done = Number(slider.value);
    for (const piece of route.querySelectorAll(".floor .piece")) {
      const stop = Number(piece.dataset.stop);
      piece.classList.toggle("gone", stop <= done);
      piece.classList.toggle("next", done > 0 && stop === done + 1);
    }
    const leg = legs.findLast((leg) => Number(leg.dataset.done) <= done);
    for (const other of legs) other.setAttribute("display", other === leg ? "inline" : "none");
    const past = done === 0 ? "As loaded." : `After stop ${done} (${names[done - 1]}).`;
    const next = done < names.length ? `Next: stop ${done + 1} (${names[done]}).` : "All delivered.";
    stepper.querySelector("output").textContent = `${past} ${next}`;
  };

  slider.addEventListener("input", show);
  for (const button of stepper.querySelectorAll("button")) {
    button.addEventListener("click", () => {
      slider.value = Number(slider.value) + Number(button.dataset.step);
      show();
    });
  }
  stepper.hidden = false;
  show();
}
