import { numberField, textField } from "../base/field.js";
import { shardField } from "./shard.js";

export const longRunFields = {
  precision: numberField("simulate until every relative standard error is under this; --replications is the cap", {
    above: 0,
    below: 1,
  }),
  draws: textField("keep the draws in this folder, to resume, extend or reuse them", "DIR"),
  shard: shardField,
};
