// Indices into `draws` for a model that keeps every statistic, risk and loss. Needs STEPS.

const ROW_WIDTH = 2u * STEPS + 2u + STEPS * (STEPS + 1u) / 2u;

fn statistic_index(row: u32, k: u32) -> u32 {
  return row * ROW_WIDTH + k - 1u;
}

fn risk_index(row: u32, k: u32) -> u32 {
  return row * ROW_WIDTH + STEPS + k;
}

fn loss_index(row: u32, j: u32, l: u32) -> u32 {
  return row * ROW_WIDTH + 2u * STEPS + 1u + l * (l - 1u) / 2u + j;
}

fn status_index(row: u32) -> u32 {
  return (row + 1u) * ROW_WIDTH - 1u;
}
