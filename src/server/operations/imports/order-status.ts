import { quoteValue } from "@/flow/format-text";
import { isBlank, readYesOrNo } from "./cell-values";
import type { ImportColumn, ImportPlan } from "./import-plan";
import { type FileRow, RowProblem } from "./import-state";
import { answerTo, STATUS_CHOICES, valueKey } from "./questions/answers";
import type { ColumnTarget } from "./targets";
import { toWord, vocabulary } from "./words";

/** `waiting` is unpaid unless a payment column says otherwise. `open` says nothing of payment. */
const statusWord = vocabulary({
  paid: `paid fully-paid captured settled succeeded success successful payment-accepted payment-received
    completed complete shipped partially-shipped dispatched delivered fulfilled awaiting-fulfillment awaiting-shipment
    awaiting-pickup bezahlt abgeschlossen versendet versandt geliefert payé payée terminée
    expédié expédiée livré livrée paiement-accepté pagado completado enviado entregado pagato completato
    spedito pago concluído entregue betaald afgerond verzonden opłacone
    zrealizowane оплачен выполнен 完了 支払い済み 発送済み 已完成 已付款`,
  processing: "processing in-bearbeitung en-cours procesando in-lavorazione processando in-behandeling 処理中",
  "partly-refunded": "partially-refunded partial-refund teilweise-erstattet",
  refunded: `refunded fully-refunded returned charged-back chargeback erstattet rückerstattet zurückerstattet remboursé
    remboursée reembolsado rimborsato terugbetaald zwrócone возвращён 返金済み 已退款`,
  cancelled: `cancelled canceled storniert abgebrochen annulé annulée cancelado cancelada annullato geannuleerd anulowane
    отменён キャンセル 已取消`,
  failed: `failed payment-failed payment-error declined denied rejected voided void expired abandoned fraud trash draft
    auto-draft checkout-draft fehlgeschlagen entwurf échoué échouée fallido fallito malsucedido mislukt nieudane 失敗`,
  waiting: `pending pending-payment awaiting-payment unpaid not-paid on-hold incomplete authorized authorised
    partially-paid payment-review overdue zahlung-ausstehend ausstehend unbezahlt wartestellung in-wartestellung
    en-attente attente-paiement en-attente-de-paiement pendiente pendiente-de-pago en-espera in-attesa in-sospeso
    in-attesa-di-pagamento pendente pagamento-pendente wachtend-op-betaling in-de-wacht 保留中 支払い待ち`,
  open: "new open offen placed confirmed accepted approved unfulfilled partially-fulfilled closed archived active",
});
type Status = NonNullable<ReturnType<typeof statusWord>>;

const PAYMENT = /financ|pay|paid|zahl|paiement|pago|pagament|betaal/;
const LIKE_STATUS = /status|statut|estado|stato|状態|状态|ステータス|상태|статус|^(durum|stav|tila|allapot)$/;
const OTHER_STATUS =
  /fulfil|ship|deliver|versand|liefer|tax|customer|marital|mail|sms|billing|print|sync|export|^(estado|stato)$/;

/** What "yes" means in a column such as `Paid` or `Is refunded`. */
const flagOf = (name: string): Status | undefined => statusWord(name.replace(/^(is|order)/, ""));

const isPayment = ({ target, name }: ImportColumn): boolean => target === "status" && PAYMENT.test(name);
const undoesPurchase = (status?: Status): boolean =>
  status === "cancelled" || status === "refunded" || status === "failed";

/** Finds the status columns that `targets.ts` has no header for. */
export function recogniseStatus(header: string, sample: string[]): ColumnTarget | undefined {
  const name = toWord(header.slice(0, 200));
  const values = [...new Set(sample)].filter((value) => !isBlank(value));
  const flag = flagOf(name);
  const isFlag = values.length > 0 && values.every((value) => readYesOrNo(value) !== undefined);
  if (isFlag && (flag === "refunded" || flag === "cancelled" || (flag === "paid" && PAYMENT.test(name))))
    return "status";
  if (/^(state|estado|stato|etat)$/.test(name) && values.some(statusWord)) return "status";
  if (LIKE_STATUS.test(name) && !OTHER_STATUS.test(name)) return "unsure";
  return !/note|name|reason|comment/.test(name) && values.map(statusWord).some(undoesPurchase) ? "unsure" : undefined;
}

/** Whether a value of an `unsure` column could mean that an order is not a purchase. */
export function mayUndoPurchase({ columns }: ImportPlan, { name }: ImportColumn, text: string): boolean {
  const status = statusWord(text);
  const isOnlyStatus = LIKE_STATUS.test(name) && !columns.some(({ target }) => target === "status");
  return isOnlyStatus && !OTHER_STATUS.test(name) ? status !== "paid" : undoesPurchase(status);
}

/** What a cell of a status column says, or undefined if it is not understood. */
export function statusIn({ columns }: ImportPlan, column: ImportColumn, text: string): Status | undefined {
  const [flag, isYes] = [flagOf(column.name), readYesOrNo(text)];
  if (flag && flag !== "paid" && (isYes !== undefined || text === "")) return isYes ? flag : "open";
  if (flag && isYes !== undefined) return isYes ? "paid" : "waiting";
  const status = text === "" ? "open" : statusWord(text.replace(/^wc-/i, ""));
  // A shop processes an order once it is paid, but a payment that is being processed may yet fail.
  if (status === "processing") return isPayment(column) ? "waiting" : "paid";
  const canLeaveOpen = !isPayment(column) && columns.some(isPayment);
  return status === "open" && !canLeaveOpen ? undefined : status;
}

/** The different values that an order's rows have in a column. */
export const statusesUnder = ({ index }: ImportColumn, rows: FileRow[]): string[] => [
  ...new Set(rows.map(({ cells }) => cells[index] ?? "").filter((text) => !isBlank(text))),
];

/** Whether an order was refunded or cancelled. One that was not paid, or may not have been, is a problem. */
export function readOrderStatus(plan: ImportPlan, rows: FileRow[]): Set<Status> | RowProblem {
  const statuses = new Set<Status>();
  for (const column of plan.columns.filter(({ target }) => target === "status")) {
    const texts = statusesUnder(column, rows);
    const read = (texts.length > 0 ? texts : [""]).map(
      (text) => statusIn(plan, column, text) ?? answerTo(plan.options, valueKey(column, text), STATUS_CHOICES),
    );
    const quoted = column.isEncrypted ? "" : texts.map(quoteValue).join(", ");
    const [status] = read;
    if (!status) return new RowProblem("The order’s status is missing or not understood", quoted);
    if (new Set(read).size > 1) return new RowProblem("The order’s rows have different statuses", quoted);
    const decidesPayment = isPayment(column) || !plan.columns.some(isPayment);
    if (status === "failed" || status === "unpaid" || (status === "waiting" && decidesPayment))
      return new RowProblem("The order was not paid", quoted);
    statuses.add(status);
  }
  return statuses;
}
