"""The likelihood of Student's t distribution, with exact derivatives since simulations refit it."""

from dataclasses import dataclass

import numpy as np


@dataclass(frozen=True)
class StudentLikelihood:
    """A point is log df, the location and log scale; `rows` says which sample each point belongs to."""

    samples: np.ndarray
    weights: np.ndarray

    def height(self, points: np.ndarray, rows: np.ndarray) -> np.ndarray:
        from scipy.special import poch

        df, u = np.exp(points[:, 0]), self._standardised(points, rows)
        constant = np.log(poch(df / 2, 0.5) / np.sqrt(np.pi * df))
        return constant - points[:, 2] - (df + 1) / 2 * (np.log1p(u**2 / df[:, None]) @ self.weights)

    def derivatives(self, points: np.ndarray, rows: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        from scipy.special import digamma, polygamma

        df, scale, u = np.exp(points[:, 0]), np.exp(points[:, 2]), self._standardised(points, rows)
        squares = u**2 / df[:, None]
        near = 1 / (1 + squares)
        logs, far, bend, pull, tight_pull = (
            each @ self.weights
            for each in (np.log1p(squares), squares * near, squares * near**2, u * near, u * near**2)
        )
        power, unit = df + 1, df * scale
        by_df = df / 2 * (digamma(power / 2) - digamma(df / 2) - logs)
        twice_by_df = by_df + df**2 / 4 * (polygamma(1, power / 2) - polygamma(1, df / 2)) + df * far - power / 2 * bend
        df_location, df_scale = (df * pull - power * tight_pull) / unit, df * far - power * bend
        location_scale = -2 * power * tight_pull / unit
        gradient = [by_df + (power * far - 1) / 2, power * pull / unit, power * far - 1]
        hessian = [
            [twice_by_df, df_location, df_scale],
            [df_location, -power * (1 - far - 2 * bend) / (unit * scale), location_scale],
            [df_scale, location_scale, -2 * power * bend],
        ]
        return np.transpose(gradient), np.transpose(hessian)

    def _standardised(self, points: np.ndarray, rows: np.ndarray) -> np.ndarray:
        return (self.samples[rows] - points[:, 1:2]) * np.exp(-points[:, 2:])
