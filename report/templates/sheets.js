// Each sheet gets the largest type at which it fills one page. One that is too long even in the
// smallest runs on over several pages, in type that is easier to read.
{
  const PAGE = (252 / 25.4) * 96; // pixels; the printed height of Letter, which is less than A4's
  const SIZES = [10.5, 10, 9.5, 9, 8.5, 8, 7.5, 7, 6.5]; // points
  const DENSE = 9.5; // and below: less padding, and fewer line breaks
  const RUNNING_ON = 8.5;
  const setType = (sheet, size) => {
    sheet.style.fontSize = `${size}pt`;
    sheet.classList.toggle("dense", size <= DENSE);
  };

  let unfolded = [];
  addEventListener("beforeprint", () => {
    unfolded.push(...document.querySelectorAll("details:not([open])"));
    for (const details of unfolded) details.open = true;
    let tooLong = [...document.querySelectorAll(".sheet")];
    for (const size of SIZES) {
      for (const sheet of tooLong) setType(sheet, size);
      tooLong = tooLong.filter((sheet) => sheet.offsetHeight > PAGE);
    }
    for (const sheet of tooLong) setType(sheet, RUNNING_ON);
  });
  addEventListener("afterprint", () => {
    for (const details of unfolded) details.open = false;
    unfolded = [];
    delete document.body.dataset.print;
  });

  for (const button of document.querySelectorAll(".printing button")) {
    button.addEventListener("click", () => {
      document.body.dataset.print = button.dataset.print;
      print();
    });
    button.parentElement.hidden = false;
  }
}
