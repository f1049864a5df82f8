import { Card } from "../parts/controls.js";

/** What is about to be calibrated, with the ladder of windows as the form has it. */
export function Introduction({ lengths }: { lengths: number[] }) {
  const longest = lengths[lengths.length - 1];
  return (
    <Card title="How far back does the present reach?">
      <div class="pair introduction">
        <div>
          <p>
            Local change point detection looks back from a date over ever longer windows. Each step tests whether the
            parameters held still, and the first rejection ends the search.
          </p>
          <p>
            Every test needs a critical value. critval finds them by simulating series in which nothing changes, on your
            GPU if there is one.
          </p>
          <p>
            Press <strong>Calibrate</strong> and watch them settle. Then move the sliders: the same draws serve every
            rule.
          </p>
        </div>
        <figure class="ladder">
          <div role="img" aria-label={`Windows of ${lengths.join(", ")} observations`}>
            {lengths.map((length, k) => (
              <div key={k}>
                <span>{length}</span>
                <i
                  style={{
                    width: `${(88 * length) / longest}%`,
                    "--old": `${(100 * (lengths[k - 1] ?? length)) / length}%`,
                  }}
                />
              </div>
            ))}
          </div>
          <figcaption>
            The windows and their lengths, with the newest observation on the right. The solid part is what a step adds.
          </figcaption>
        </figure>
      </div>
    </Card>
  );
}
