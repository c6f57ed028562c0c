// Brings the controls of deffuant_lib.explore to life on a page that has no kernel.
(() => {
  const MILLISECONDS_PER_FRAME = 400;

  /** @param {HTMLInputElement} slider */
  function connectSlider(slider) {
    /** @type {string[]} */
    const readouts = JSON.parse(slider.dataset.readouts ?? "[]");
    const output = /** @type {HTMLElement} */ (slider.parentElement?.nextElementSibling);
    // Room for the longest readout, so that the slider keeps its length as it moves.
    output.style.width = `${Math.max(...readouts.map((text) => text.length)) + 1}ch`;
    slider.addEventListener("input", () => {
      output.textContent = readouts[slider.valueAsNumber];
      slider.setAttribute("aria-valuetext", output.textContent);
    });
    return { count: readouts.length, position: () => slider.valueAsNumber };
  }

  /** @param {HTMLFormElement} form */
  function connectButtons(form) {
    return { count: form.length, position: () => Number(new FormData(form).get("choice")) };
  }

  /**
   * Steps a slider to its end, from the start if it is there already.
   * @param {HTMLButtonElement} button
   * @param {HTMLImageElement} picture
   */
  function connectPlay(button, picture) {
    const slider = /** @type {HTMLInputElement} */ (button.nextElementSibling);
    const isAtEnd = () => slider.value === slider.max;
    /** @type {object | null} The playing that is under way. An earlier one finds itself replaced. */
    let playing = null;

    const pause = () => {
      playing = null;
      button.textContent = "Play";
    };
    const play = async () => {
      const own = {};
      playing = own;
      button.textContent = "Pause";
      while (playing === own) {
        slider.valueAsNumber = isAtEnd() ? 0 : slider.valueAsNumber + 1;
        slider.dispatchEvent(new Event("input", { bubbles: true }));
        if (isAtEnd()) return pause();
        // On a slow line, wait for the frame. Moving another control interrupts the wait.
        await picture.decode().catch(() => {});
        await new Promise((resume) => setTimeout(resume, MILLISECONDS_PER_FRAME));
        if (playing === own && isAtEnd()) pause();
      }
    };

    button.addEventListener("click", () => (playing ? pause() : play()));
    slider.addEventListener("input", (event) => event.isTrusted && pause());
  }

  /** @param {HTMLElement} figure */
  function connectFigure(figure) {
    /** @type {string[]} One for each setting, with the last control changing fastest. */
    const frames = JSON.parse(figure.dataset.frames ?? "[]");
    const picture = /** @type {HTMLImageElement} */ (figure.querySelector("img"));
    const rows = [...figure.querySelectorAll(".explore-control")];
    const controls = rows.map((row) => {
      const form = row.querySelector("form");
      if (form) return connectButtons(form);
      return connectSlider(/** @type {HTMLInputElement} */ (row.querySelector("input")));
    });

    /** The frame if one control stood `steps` from where it is. */
    const frameAt = (moved = 0, steps = 0) => {
      let frame = 0;
      for (const [index, { count, position }] of controls.entries()) {
        const wanted = position() + (index === moved ? steps : 0);
        frame = frame * count + Math.max(0, Math.min(wanted, count - 1));
      }
      return frames[frame];
    };

    const fetched = new Map();
    for (const [index, row] of rows.entries()) {
      // Only the frames one step away from the control that the reader is using.
      const fetchNeighbours = () => {
        for (const src of [frameAt(index, -1), frameAt(index, 1)]) {
          if (!fetched.has(src)) fetched.set(src, Object.assign(new Image(), { src }));
        }
      };
      row.addEventListener("pointerover", fetchNeighbours);
      row.addEventListener("focusin", fetchNeighbours);
      row.addEventListener("input", () => {
        picture.loading = "eager";
        picture.src = frameAt();
        fetchNeighbours();
      });
      row.addEventListener("submit", (event) => event.preventDefault());
    }
    for (const button of figure.querySelectorAll("button")) connectPlay(button, picture);
  }

  document.addEventListener("DOMContentLoaded", () => {
    for (const figure of document.querySelectorAll("div.explore")) {
      connectFigure(/** @type {HTMLElement} */ (figure));
    }
  });
})();
